using System.Diagnostics;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Checks the designs that compete on a write. First each gets the drawn requests, whose work is counted, and is
/// read. Then all get the chosen requests in step, and are read after each, before a later one can hide a fault.
/// Where reads don't show the write, the stored documents are compared at the same points.
/// </summary>
internal sealed class WriteVerifier(StudyRun run, IWrite write)
{
    /// <summary>For each read, after the drawn requests.</summary>
    private const int MostAimed = 100;

    private readonly object source = run.Workload.Source;

    public async Task RunAsync(IReadOnlyList<CaseCheck> rivals, Action<Case> starting)
    {
        var drawn = Drawn();
        await using var right = new RightAnswers(run, drawn.Select(request => (write, request)));
        var chosen = write.ChosenFor(source, drawn.Count, run.Options.Request is null ? run.Allowance.Writes : 0);
        await using var fresh = new RightAnswers(run, []);
        foreach (var check in rivals)
        {
            starting(check.Case);
            await check.StepAsync(() => CheckDrawnAsync(check, right));
            if (chosen.Requests.Count == 0)
            {
                await check.FinishAsync();
            }
        }

        if (chosen.Requests.Count > 0)
        {
            await CheckChosenAsync(rivals, chosen, chosen.NeedFreshData ? fresh : right);
            foreach (var check in rivals)
            {
                await new WriteCulprit(run, write, CheckDrawnAsync).NarrowDownAsync(check);
                await check.FinishAsync();
            }
        }
    }

    private List<object> Drawn() => run.Options.Request is { } given
        ? [write.ParseRequest(source, given) ?? throw new InputException(
            $"The requests of {write.Name} build on each other, so leave --request out.")]
        : [.. Enumerable.Range(0, Math.Max(1, write.CheckedRequests)).Select(n => write.RequestAt(source, n))];

    private async Task<string?> CheckDrawnAsync(CaseCheck check, RightAnswers right)
    {
        await check.OpenAsync(right);
        foreach (var (_, request) in right.Writes)
        {
            var started = Stopwatch.GetTimestamp();
            await check.Session.PrepareAsync(check.Case.Handler, request);
            check.PrepareTime = Stopwatch.GetElapsedTime(started);
            check.Database.Writes++;
            check.Work.Add(await check.Recorder.RecordAsync(() => check.AskAsync(request), explainFirst: true));
        }

        check.Evidence = new() { Requests = right.Writes.Count };
        var reads = right.ChecksFor(check.Case.Design, run.Options.EdgeCases == 0 ? 0 : MostAimed);
        var after = right.Writes is [(_, var only)] ? Label(only) : Label(right);
        if (await ReadAsync(check, reads, after) is { } difference)
        {
            return difference;
        }

        var isShown = check.Checker.HadRival && await check.Checker.ShowedTheWritesAsync();
        check.Stored = new(run, check.Case, right, isShown);
        return await CompareStoredAsync(check, after);
    }

    private async Task CheckChosenAsync(IReadOnlyList<CaseCheck> rivals, ChosenWrites chosen, RightAnswers right)
    {
        var checks = new List<CaseCheck>();
        foreach (var check in rivals)
        {
            await check.StepAsync(async () =>
            {
                // The reference gets these requests anyway, on a database of its own.
                var isShown = check.Stored!.Shown.Count > 0
                    || (check.Checker.HadRival && await check.Checker.ShowedTheWritesAsync());
                if ((check.Checker.HadRival || check.Stored.HasRival) && !(check.IsOwnReference && isShown))
                {
                    await (chosen.NeedFreshData ? check.StartAfreshAsync(right) : Task.CompletedTask);
                    checks.Add(check);
                }

                return null;
            });
        }

        foreach (var request in chosen.Requests)
        {
            if (!checks.Exists(check => check.IsCorrect) || !await right.TryWriteAsync(write, request))
            {
                return;
            }

            foreach (var check in checks)
            {
                await check.StepAsync(() => SendAndReadAsync(check, request, chosen.Requests.Count));
            }
        }

        // What a write changed by mistake may be far from where it was aimed.
        foreach (var check in checks)
        {
            var reads = right.ChecksFor(check.Case.Design, mostAimed: 0);
            await check.StepAsync(() => ReadAsync(check, reads, Label(right)));
            await check.StepAsync(() => CompareStoredAsync(check, Label(right)));
        }
    }

    private async Task<string?> SendAndReadAsync(CaseCheck check, object request, int shareOf)
    {
        var (design, evidence) = (check.Case.Design, check.Evidence);
        check.Evidence = evidence with { Requests = evidence.Requests + 1, EdgeCases = evidence.EdgeCases + 1 };
        check.Suspect = request;
        check.Database.Writes++;
        await check.Session.AskAsync(check.Case.Handler, request);
        var reads = new List<ReadCheck>();
        foreach (var aimed in write.AimedChecksFor(source, [request]).Select(each => each.ToList()))
        {
            if (aimed is [{ Read: var read }, ..] && design.Handlers.ContainsKey(read.Name))
            {
                var effort = await run.Allowance.EffortAsync(design, read);
                var (edges, _) = await run.Allowance.ForAsync(read, effort, check.Checker.Right.ReferenceOf(read));
                reads.AddRange(aimed.Take(Math.Max(3, edges / shareOf)));
            }
        }

        return await ReadAsync(check, reads, Label(request))
            ?? await CompareStoredAsync(check, Label(request), request);
    }

    /// <summary>With a request, only the documents that it is aimed at.</summary>
    private static async Task<string?> CompareStoredAsync(CaseCheck check, string after, object? request = null)
    {
        (check.Suspect, check.LastRead) = (request, null);
        var difference = await check.Stored!.CheckAsync(check.Database.Name, check.Checker.Right, request is not null);
        return difference is null ? null : $"After {after}, {difference}";
    }

    private static async Task<string?> ReadAsync(CaseCheck check, IEnumerable<ReadCheck> reads, string after)
    {
        foreach (var read in reads)
        {
            (check.Suspect, check.LastRead) = (read.Write, read);
            if ((read.Write is null || await check.Checker.Right.HasAnswerAsync(read.Read, read.Request))
                && await check.Checker.CheckAsync(read.Read, read.Request) is { } difference)
            {
                return $"After {after}, {difference}";
            }
        }

        return null;
    }

    private string Label(RightAnswers right) => $"{Units.Count(right.Writes.Count, "request")} of {write.Name}";

    private string Label(object request) =>
        $"{write.Name} with {ShellWriter.Line(BsonTree.From(request), mostItems: 5)}";
}
