using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Lets the writes overlap that were right one at a time, and enters the outcome in their cases.</summary>
internal static class OverlapVerifier
{
    public static async Task RunAsync(StudyRun run, int writers)
    {
        var designs = run.Workload.Cases
            .Where(item => item.Operation is IWrite && run.Correct.ContainsKey(item))
            .GroupBy(item => item.Design)
            .ToList();
        foreach (var (number, cases) in designs.Index())
        {
            var (design, writes) = (cases.Key, cases.Select(item => (IWrite)item.Operation));
            run.Progress.Step($"Overlapping the writes of {run.Result.Name}/{design.Name}", number + 1, designs.Count);
            var verdict = await WriterOverlap.CheckAsync(run, design, writers, writes);
            foreach (var item in cases)
            {
                Enter(run, item, verdict.ByWrite[(IWrite)item.Operation], writers);
            }
        }
    }

    private static void Enter(StudyRun run, Case item, OverlapResult overlap, int writers)
    {
        var result = run.Correct[item].Result;
        result.Overlap = overlap;
        if (overlap.Fault is not null)
        {
            var others = overlap.Met.Select(write => write.Operation).Except([result.Operation]);
            (string, string?)[] flags = [.. others.Select(name => ("--operation", name)), ("--writers", $"{writers}")];
            (result.Status, result.Message) = (CaseStatus.Wrong, overlap.Fault);
            result.Repeat = RepeatCommand.For(run.Workload, item, request: null, flags);
            run.Correct.Remove(item);
        }
        else if (overlap.WhyUnchecked is { } reason)
        {
            result.Findings.Add(new(
                Finding.NothingChecked,
                $"Warning: overlapping writes were not checked, as {reason}.",
                "Without --writers, its answer is that of one write at a time."));
        }
    }
}
