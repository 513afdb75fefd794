using MongoDB.Bson;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Checks the designs that compete on a read: on its rotation, whose work is counted, and then on chosen requests.
/// </summary>
internal sealed class ReadVerifier(StudyRun run, IRead read, IReadOnlyDictionary<string, string> values)
{
    private readonly object source = run.Workload.Source;
    private ChosenRequests? chosen;

    private ChosenRequests? FromFile => field ??= read.ChosenFor(source);

    /// <param name="run">The study.</param>
    /// <param name="checks">Of one read.</param>
    /// <param name="starting">Is told of each.</param>
    public static async Task RunAsync(StudyRun run, IReadOnlyList<CaseCheck> checks, Action<Case> starting)
    {
        await using var right = new RightAnswers(run, []);
        var read = (IRead)checks[0].Case.Operation;
        var verifiers = checks.DistinctBy(check => check.Case.Label)
            .ToDictionary(check => check.Case.Label, check => new ReadVerifier(run, read, check.Case.Parameters));

        // With an oracle each design needs only its own database, so the server can work for several at once. The
        // scheduler runs one step at a time, as a study's code need not be safe on several threads. The first designs
        // are usually the slowest, and start first so that no core is left idle at the end.
        var together = new ParallelOptions
        {
            MaxDegreeOfParallelism = read.HasOracle && !run.Server.Info.SharedTier ? Fixture.AtOnce : 1,
            CancellationToken = run.Token,
        };
        var oneAtATime = new TaskFactory(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
        await Parallel.ForEachAsync(
            checks.GroupBy(check => check.Case.Design).SelectMany(own => own),
            together,
            async (check, _) => await oneAtATime
                .StartNew(() => verifiers[check.Case.Label].CheckAsync(check, right, starting), run.Token).Unwrap());
    }

    private async Task CheckAsync(CaseCheck check, RightAnswers right, Action<Case> starting)
    {
        starting(check.Case);
        await check.StepAsync(async () =>
        {
            await check.OpenAsync(right);
            var sent = new HashSet<BsonValue>();
            return run.Options.Request is { } given
                ? await CheckCountedAsync(check, [Find(given)], sent)
                : await CheckListedAsync(check, sent) ?? await CheckChosenAsync(check, sent);
        });
        await check.FinishAsync();
        check.Dispose();
    }

    /// <summary>The rotation, and the study's own edge cases.</summary>
    private async Task<string?> CheckListedAsync(CaseCheck check, HashSet<BsonValue> sent)
    {
        var (rotation, edges) = (read.RequestsFor(source, values), read.EdgeCasesFor(source, values));
        var counted = Math.Max(1, Math.Max(read.CheckedRequests, read.CountedRequests));
        var difference = await CheckCountedAsync(check, rotation.Take(counted), sent)
            ?? await CheckMoreAsync(check, edges, sent, areEdges: true);
        if (difference is null && !read.HasOracle)
        {
            var answers = new List<BsonValue>();
            foreach (var request in rotation.Take(Math.Max(1, read.CheckedRequests)).Concat(edges))
            {
                answers.Add(await check.Checker.Right.GetAsync(read, request));
            }

            string DigestIn(AnswerOrder order) => Digest.Of(answers.Select(answer => AnswerDigest.Of(answer, order)));
            check.Result.AnswersDigest = DigestIn(read.Order);
            check.Result.AnswersDigestInAnyOrder = DigestIn(AnswerOrder.Any);
            check.Result.AnswerSets = read.Sets.Count > 0 ? [.. read.Sets] : null;
        }

        return difference;
    }

    private async Task<string?> CheckCountedAsync(CaseCheck check, IEnumerable<object> all, HashSet<BsonValue> sent)
    {
        foreach (var request in all)
        {
            object? answer = null;
            check.Suspect = request;
            check.Work.Add(await check.Recorder.RecordAsync(async () => answer = await check.AskAsync(request)));
            sent.Add(BsonTree.From(request));
            check.Evidence = check.Evidence with { Requests = sent.Count };
            if (await check.Checker.CompareAsync(read, request, answer) is { } difference)
            {
                return difference;
            }
        }

        return null;
    }

    private async Task<string?> CheckChosenAsync(CaseCheck check, HashSet<BsonValue> sent)
    {
        // The reference meets these requests when the others are compared with it.
        if (run.Options.EdgeCases == 0 || (check.IsOwnReference && check.Checker.SawData))
        {
            return null;
        }

        chosen ??= FromFile ?? OracleChoice.Of(read, source, values, run.Allowance.OracleCalls());
        if (chosen.Possible == 0)
        {
            return null;
        }

        var reference = FromFile is null ? null : check.Checker.Right.ReferenceOf(read);
        var (edges, all) = await run.Allowance.ForAsync(read, check.Work.Mean.Effort(), reference);
        var difference = await CheckMoreAsync(check, chosen.Edges.Take(edges), sent, areEdges: true);
        if (difference is null && chosen.Possible <= Math.Max(all, sent.Count))
        {
            difference = await CheckMoreAsync(check, chosen.All, sent, areEdges: false);
            var isWhole = chosen.All.All(request => sent.Contains(BsonTree.From(request)));
            check.Evidence = check.Evidence with { IsExhaustive = difference is null && isWhole };
        }

        return difference;
    }

    private async Task<string?> CheckMoreAsync(
        CaseCheck check, IEnumerable<object> requests, HashSet<BsonValue> sent, bool areEdges)
    {
        foreach (var request in requests.Where(request => !sent.Contains(BsonTree.From(request))))
        {
            if (!await check.Checker.Right.HasAnswerAsync(read, request))
            {
                continue;
            }

            check.Suspect = request;
            sent.Add(BsonTree.From(request));
            check.Evidence = check.Evidence with
            {
                Requests = sent.Count,
                EdgeCases = check.Evidence.EdgeCases + (areEdges ? 1 : 0),
            };
            if (await check.Checker.CheckAsync(read, request) is { } difference)
            {
                return difference;
            }
        }

        return null;
    }

    private object Find(BsonValue given) => read.ParseRequest(source, given)
        ?? read.RequestsFor(source, values)
            .Concat(read.EdgeCasesFor(source, values))
            .Concat(read.AllowedFor(source, values).Take(OracleChoice.MostRead))
            .FirstOrDefault(known => AnswerComparer.FirstDifference(given, BsonTree.From(known), default) is null)
        ?? throw new InputException(
            $"--request is none of the requests of {read.Name}. Copy the whole command that the report gives.");
}
