using SchemaBench.Analysis;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>The table of the designs that compete on one operation, and the notes under it.</summary>
internal static class RankingTable
{
    private const string StockPlanMark = "†";

    public static Table Build(Ranking ranking) => new Table(
        [
            "design", "answer", "median>", "speed-up>", "interval>", "allocated>", "keys>", "documents>",
            "round trips>", "shards>",
        ],
        [.. ranking.Cases.Select(item => Row(ranking, item))]).WithoutEmptyColumns();

    /// <summary>What each answer rests on or what went wrong, and what the marks in the table mean.</summary>
    public static IEnumerable<Block> Notes(Ranking ranking)
    {
        var agreeing = ranking.Cases
            .Where(item => item is { Status: CaseStatus.Correct, Evidence: not null } && !item.IsUnchecked())
            .GroupBy(item => (
                string.Join(' ', item.Evidence!.References.Concat(item.Evidence.Collections)),
                item.Evidence.IsExhaustive));
        var marked = ranking.Cases.Where(item => item.StockPlan is not null).GroupBy(c => c.StockPlan, c => c.Design);
        yield return new Bullets([
            .. TimingNotes(ranking),
            .. agreeing.Select(alike => Agreement([.. alike])),
            .. ranking.Cases
                .Where(item => item is { Status: CaseStatus.Correct, Overlap: { Tried: > 0, WhyUnchecked: null } })
                .Select(Overlaps),
            .. marked.Select(designs => $"{StockPlanMark} {string.Join(", ", designs)}: {designs.Key}"),
            .. BoundNotes.Of(ranking.Cases),
        ]);
        foreach (var item in ranking.Cases.Where(item => item.Message is not null))
        {
            yield return new Bullets([$"{item.Design}: {item.Message}{(item.Repeat is null ? "" : " To repeat it:")}"]);
            if (item.Repeat is { } command)
            {
                yield return new Code(command);
            }
        }
    }

    /// <summary>What to do about ratios that the timing left open; null if it left none.</summary>
    public static string? Remedy(Ranking ranking)
    {
        var isOpen = !ranking.AreLeadersTied
            || ranking.Timed.Exists(item => ranking.SpeedUp(item)?.Verdict() == Speed.Unsure);
        return isOpen && ranking.Baseline!.Time!.Versus.Count > 0
            ? "An interval that is too wide for a verdict reads unsure. More time narrows it, as with --time-budget 2m."
            : null;
    }

    private static IEnumerable<string> TimingNotes(Ranking ranking)
    {
        if (Remedy(ranking) is { } remedy)
        {
            yield return remedy;
        }

        if (ranking.Timed is [{ Time.SeparateBecause: { } reason }, _, ..])
        {
            yield return $"The designs were timed one after another, because {reason}. The machine's speed may have "
                + "changed in between, so the intervals are wide.";
        }

        foreach (var item in ranking.Timed.Where(item => item.Time!.InterpreterShare is not null))
        {
            yield return $"The script of {item.Design} reads results, and {item.Time!.InterpreterShare * 100:F0}% of "
                + "its time is the JavaScript interpreter's. An application would spend much less on that part.";
        }

        var cut = ranking.Timed.Where(item => item.Time!.FirstRequestsOnly is not null).ToList();
        if (cut.Count > 0)
        {
            var counts = cut.Select(item => $"{item.Design} on the first {item.Time!.FirstRequestsOnly}");
            yield return $"Too slow to be timed on all requests: {string.Join(", ", counts)}.";
        }
    }

    private static string SpeedUp(Ranking ranking, CaseResult item) => ranking.SpeedUp(item) switch
    {
        null => ReferenceEquals(item, ranking.Baseline) ? "baseline" : Units.Unknown,
        var ratio when ratio.Verdict() == Speed.Tied => "tied",
        var ratio => ratio.Verdict() == Speed.Unsure ? "unsure" : Units.Ratio(ratio.Ratio),
    };

    /// <summary>One sentence for designs that were checked alike, with the figures of the least checked.</summary>
    private static string Agreement(List<CaseResult> cases)
    {
        var least = cases.MinBy(item => item.AnswersChecked)!;
        var orMore = cases.Exists(item => item.AnswersChecked > least.AnswersChecked) ? "at least " : "";
        var names = string.Join(", ", cases.Select(item => item.Design));
        return $"{names} {(cases.Count == 1 ? "agrees" : "agree")} {Basis(least, orMore)}.";
    }

    private static string Basis(CaseResult item, string orMore)
    {
        var evidence = item.Evidence!;
        var right = evidence.References.Count > 0 ? string.Join(" and ", evidence.References) : "the oracle";
        var edges = evidence.EdgeCases > 0 ? $", {Units.Count(evidence.EdgeCases)} of them edge cases" : "";
        string[] compared =
        [
            .. item.AnswersChecked > 0 || evidence.Collections.Count == 0
                ? [$"{orMore}{Units.Count(item.AnswersChecked ?? 0, "read")}"]
                : (string[])[],
            .. evidence.Collections.Select(name => $"the documents of {name}"),
        ];
        return (item.Kind, evidence) switch
        {
            (OperationKind.Write, _) =>
                $"with {right} on {string.Join(" and ", compared)} after "
                + $"{Units.Count(evidence.Requests, "write")}{edges}",
            (_, { IsExhaustive: true, Requests: 1 }) => $"with {right} on the one possible request",
            (_, { IsExhaustive: true }) => $"with {right} on all {Units.Count(evidence.Requests)} possible requests",
            _ => $"with {right} on {orMore}{Units.Count(evidence.Requests, "request")}{edges}",
        };
    }

    private static string Overlaps(CaseResult item)
    {
        var overlap = item.Overlap!;
        var who = overlap.Writers == 1 ? "one writer and a reader" : $"up to {overlap.Writers} writers";
        var refused = overlap.Refused > 0 ? $" In {Units.Count(overlap.Refused)} of them a write was refused." : "";
        return $"{item.Design} held in {Units.Count(overlap.Tried, "overlap")} of {who}.{refused}";
    }

    private static string Examined(double? count, MeanWork? work) =>
        (count is null ? "" : BoundNotes.Mark(work!)) + Units.Mean(count);

    private static string[] Row(Ranking ranking, CaseResult item) =>
    [
        item.StockPlan is null ? item.Design : $"{item.Design} {StockPlanMark}",
        item.Answer(),
        item.IsIdle() && item.Time is not null ? "no work" : Units.Time(item.Time?.MedianNs),
        SpeedUp(ranking, item),
        ranking.SpeedUp(item)?.Bounds() ?? "",
        Units.Bytes(item.AllocatedBytes),
        Examined(item.UsualWork()?.KeysExamined, item.UsualWork()),
        Examined(item.UsualWork()?.DocsExamined, item.UsualWork()),
        Units.Mean(item.UsualWork()?.RoundTrips),
        Units.Mean(item.UsualWork()?.Shards),
    ];
}
