using SchemaBench.FileStudies;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

internal enum FaultOutcome
{
    /// <summary>The server refuses the design at once, so it says nothing about the checker.</summary>
    Refused,

    CaughtAtRandom,
    Caught,
    Missed,

    /// <summary>Thousands of requests, or all possible ones, can't tell it from the right design.</summary>
    NoDifference,
}

/// <summary>Tries harder and harder to tell a faulty design from the reference of its study.</summary>
internal sealed class FaultFinder(Server server, FileStudy study) : IAsyncDisposable
{
    private const int ManyReads = 3000;
    private const int ManyWrites = 300;

    private readonly Fixture right = new(server, WorkloadOf(study), keep: false, Progress.Silent);

    public async Task RequireAllRightAsync()
    {
        var run = new StudyRun(right, new(), default);
        await StudyVerifier.CheckAsync(run, run.Workload.Cases);
        if (run.Result.Cases.Find(item => item.Answer() != "correct") is { } item)
        {
            throw new InputException($"{study.Name}/{item.Design}/{item.Operation} is {item.Answer()}. {item.Message}");
        }
    }

    public async Task<FaultOutcome> JudgeAsync(DesignSpec original, FaultyDesign faulty)
    {
        var pair = new FileStudy(study.Spec with { Designs = [study.Spec.Designs[0], faulty.Spec] }, study.Imports);
        await using var fixture = new Fixture(server, WorkloadOf(pair), keep: false, Progress.Silent);
        fixture.Borrow(pair.Designs[0], await DatabaseOfAsync(study.Spec.Designs[0]));
        if (faulty.Operation is not null)
        {
            fixture.Borrow(pair.Designs[1], await DatabaseOfAsync(original));
        }

        var cases = fixture.Workload.Cases
            .Where(item =>
                item.Design == pair.Designs[1] && (faulty.Operation ?? item.Operation.Name) == item.Operation.Name)
            .OrderBy(item => item.Operation is IWrite)
            .ToList();

        // The usual check starts with these same random requests, so what they catch, it catches.
        return await FirstFaultAsync(fixture, cases, edgeCases: 0) switch
        {
            CaseStatus.Wrong => FaultOutcome.CaughtAtRandom,
            not null => FaultOutcome.Refused,
            _ when await FirstFaultAsync(fixture, cases, edgeCases: null) is not null => FaultOutcome.Caught,
            _ when await DiffersAtRandomAsync(fixture, cases) => FaultOutcome.Missed,
            _ when await FirstFaultAsync(fixture, cases, ManyReads) is not null => FaultOutcome.Missed,
            _ => FaultOutcome.NoDifference,
        };
    }

    public ValueTask DisposeAsync() => right.DisposeAsync();

    private static Workload WorkloadOf(Study study) => new Selection().Apply([study])[0];

    private static async Task<CaseStatus?> FirstFaultAsync(Fixture fixture, List<Case> cases, int? edgeCases)
    {
        foreach (var item in cases)
        {
            var run = new StudyRun(fixture, new() { EdgeCases = edgeCases }, default);
            await StudyVerifier.CheckAsync(run, [item]);
            await fixture.DropWrittenAsync(item.Design, item.Operation.Name);
            if (run.Result.Cases[0].Status is not CaseStatus.Correct and var status)
            {
                return status;
            }
        }

        return null;
    }

    /// <summary>
    /// Its requests are drawn and not chosen, so that a blind spot of the choosing doesn't hide a miss.
    /// </summary>
    private static async Task<bool> DiffersAtRandomAsync(Fixture fixture, List<Case> cases)
    {
        var (run, spec) = (new StudyRun(fixture, new(), default), ((FileStudy)fixture.Workload.Study).Spec);
        IEnumerable<(IRead, FileRequest)> Reads(IEnumerable<Case> reads) =>
            from item in reads
            let operation = spec.Operations.Single(each => each.Name == item.Operation.Name)
            let aimer = new RequestAimer(operation, spec, (FileData)fixture.Workload.Source)
            from values in Enumerable.Range(0, ManyReads).Select(number => aimer.Draw(number)).Distinct()
            select ((IRead)item.Operation, new FileRequest(values));

        var design = cases[0].Design;
        foreach (var item in cases)
        {
            List<(IWrite Write, object Request)> writes = item.Operation is IWrite write
                ? [.. Enumerable.Range(0, ManyWrites).Select(n => (write, write.RequestAt(fixture.Workload.Source, n)))]
                : [];
            var all = fixture.Workload.Cases.Where(other => other.Design == design && other.Operation is IRead);
            await using var answers = new RightAnswers(run, writes);
            using var check = new CaseCheck(run, item);
            await check.StepAsync(async () =>
            {
                await check.OpenAsync(answers);
                foreach (var (_, request) in writes)
                {
                    await check.AskAsync(request);
                }

                foreach (var (read, request) in Reads(writes.Count > 0 ? all : [item]))
                {
                    if (await check.Checker.CheckAsync(read, request) is { } difference)
                    {
                        return difference;
                    }
                }

                return null;
            });
            await fixture.DropWrittenAsync(design, item.Operation.Name);
            if (!check.IsCorrect)
            {
                return true;
            }
        }

        return false;
    }

    private async Task<string> DatabaseOfAsync(DesignSpec design) =>
        (await right.ForReadsAsync(study.Designs.Single(each => each.Name == design.Name), default)).Name;
}
