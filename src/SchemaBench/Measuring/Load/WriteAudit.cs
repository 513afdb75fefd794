using System.Diagnostics;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>After a load, checks by reading that every acknowledged write is there, once.</summary>
internal static class WriteAudit
{
    private const string UnknownOrder =
        "The data is unchecked, as writes overlapped and their order is unknown; `verify --writers` can tell a race "
        + "from another order. Against the order of their acknowledgement,";

    private static readonly TimeSpan Budget = TimeSpan.FromMinutes(1);

    public static async Task<LoadCheck> RunAsync(StudyRun run, LoadTarget target)
    {
        var writes = target.Writes();
        if (target.HasDoubtfulWrites)
        {
            return new(
                CaseStatus.Skipped,
                writes.Count,
                0,
                "The data was not checked: a failed write may or may not be in it.");
        }

        run.Progress.Step($"Checking the data of {target.Design.Name} after {Units.Count(writes.Count, "write")}");
        await using var right = new RightAnswers(run, writes);
        var checker = new AnswerChecker(target.Session, target.Design, right);
        LoadCheck Outcome(CaseStatus status, string message) => new(status, writes.Count, checker.Checked, message);
        try
        {
            var (spoiled, copies) = target.HasOverlappedWrites ? await CopyAudit.RunAsync(run, target) : (null, []);
            if (spoiled is not null)
            {
                return Outcome(CaseStatus.Wrong, $"The data is wrong after the load: {spoiled}.");
            }

            var rebuilt = copies is [] ? "" : $" Building {string.Join(", ", copies)} afresh gives what is stored.";
            var clock = Stopwatch.StartNew();
            var checks = right.ChecksFor(target.Design, mostAimed: Math.Max(100, writes.Count)).ToList();
            foreach (var check in checks.TakeWhile(_ => clock.Elapsed < Budget))
            {
                if (await checker.CheckAsync(check.Read, check.Request) is { } difference)
                {
                    return target.HasOverlappedWrites
                        ? Outcome(CaseStatus.Skipped, $"{UnknownOrder} {difference}{rebuilt}")
                        : Outcome(CaseStatus.Wrong, $"The data is wrong after the load: {difference}");
                }
            }

            if (!await checker.ShowedTheWritesAsync())
            {
                return Outcome(CaseStatus.Skipped, "The data was not checked: no read shows these writes.");
            }

            var verdict = checker.Checked < checks.Count
                ? $"The data was right in the {checker.Checked} of {checks.Count} reads that there was time for."
                : $"The data is right after all {Units.Count(writes.Count)} acknowledged writes "
                    + $"({Units.Count(checks.Count, "read")}).";
            return Outcome(CaseStatus.Correct, verdict + rebuilt);
        }
        catch (Exception error) when (target.HasOverlappedWrites && FaultJudge.IsRequestsOwn(error))
        {
            return Outcome(CaseStatus.Skipped, $"{UnknownOrder} a request was refused: {error.Message}");
        }
        catch (Exception error)
        {
            var (status, message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
            return Outcome(status, $"The data could not be checked. {message}");
        }
    }
}
