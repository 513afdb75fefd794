using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>The designs that compete on one operation at the same parameter values.</summary>
internal sealed record Contest(string Label, IReadOnlyList<CaseResult> Cases)
{
    private const string StockPlanMark = "†";

    /// <summary>Only right answers are ranked, and no design for which a write means nothing to do.</summary>
    public List<CaseResult> Timed { get; } =
    [.. Cases.Where(c => c is { Status: CaseStatus.Correct, Time: not null } && !IsIdle(c))];

    public CaseResult? Baseline => Timed.FirstOrDefault();

    public static IEnumerable<Contest> In(StudyResult study) =>
        study.Cases.GroupBy(item => item.Label()).Select(rivals => new Contest(rivals.Key, [.. rivals]));

    /// <summary>One sentence: who won and by how much, or what there is instead.</summary>
    public string Verdict()
    {
        var faults = string.Concat(
            Cases
                .Where(c => c.IsFault())
                .Select(c => $"; {c.Design} {(c.Status == CaseStatus.Wrong ? "gives a wrong answer" : "failed")}"));
        var doubted = Timed.Where(item => item.StockPlan is not null).Select(item => item.Design).ToList();
        var doubt = doubted.Count > 0 ? $" A stock server may plan {string.Join(", ", doubted)} otherwise." : "";
        return (Timed.Count > 0 ? Ranking() : Agreement()) + faults + "." + doubt;
    }

    public Table Table() => new Table(
        ["design", "answer", "median>", "speed-up>", "allocated>", "keys>", "documents>", "round trips>", "shards>"],
        [.. Cases.Select(Row)]).WithoutEmptyColumns();

    /// <summary>What went wrong, why a case was skipped, and what the marks in the table mean.</summary>
    public Bullets Notes() => new([
        .. Cases.Where(item => item.Message is not null).Select(item => $"{item.Design}: {item.Message}"),
        .. Cases
            .Where(item => item.StockPlan is not null)
            .GroupBy(item => item.StockPlan, item => item.Design)
            .Select(designs => $"{StockPlanMark} {string.Join(", ", designs)}: {designs.Key}"),
    ]);

    private static string Examined(long? count, WorkResult? work) =>
        (count is not null && work!.IsLowerBound ? "≥" : "") + Units.Count(count);

    private static bool IsIdle(CaseResult item) => item is { Kind: OperationKind.Write, Work.RoundTrips: 0 };

    private string[] Row(CaseResult item) =>
    [
        item.StockPlan is null ? item.Design : $"{item.Design} {StockPlanMark}",
        item.Status.ToString().ToLowerInvariant(),
        IsIdle(item) && item.Time is not null ? "no work" : Units.Time(item.Time?.MedianNs),
        SpeedUp(item),
        Units.Bytes(item.AllocatedBytes),
        Examined(item.Work?.KeysExamined, item.Work),
        Examined(item.Work?.DocsExamined, item.Work),
        Units.Count(item.Work?.RoundTrips),
        Units.Count(item.Work?.Shards),
    ];

    private string SpeedUp(CaseResult item)
    {
        if (!Timed.Contains(item))
        {
            return Units.Unknown;
        }

        if (ReferenceEquals(item, Baseline))
        {
            return "baseline";
        }

        var (time, baseline) = (item.Time!, Baseline!.Time!);
        return Significance.AreTied(time, baseline) ? "tied" : Units.Ratio(baseline.MedianNs / time.MedianNs);
    }

    private string Ranking()
    {
        var ranked = Timed.OrderBy(item => item.Time!.MedianNs).ToList();
        var best = ranked[0];
        var time = Units.Time(best.Time!.MedianNs);
        var leaders = ranked.FindAll(item =>
            ReferenceEquals(item, best) || Significance.AreTied(item.Time!, best.Time));
        if (ranked.Count == 1)
        {
            return $"{best.Design} takes {time}";
        }

        var allButLast = string.Join(", ", leaders.SkipLast(1).Select(item => item.Design));
        var lead = leaders.Count == 1
            ? $"{best.Design} is fastest at {time}"
            : $"{allButLast} and {leaders[^1].Design} are tied at about {time}";
        var baseline = Baseline!;
        if (!leaders.Contains(baseline))
        {
            return $"{lead}, {Units.Ratio(baseline.Time!.MedianNs / best.Time.MedianNs)} as fast as {baseline.Design}";
        }

        var next = ranked.Except(leaders).FirstOrDefault();
        return next is null ? lead : $"{lead}; next is {next.Design}, at {Units.Time(next.Time!.MedianNs)}";
    }

    private string Agreement()
    {
        var correct = Cases.Count(item => item.Status == CaseStatus.Correct);
        return $"{correct} of {Units.Count(Cases.Count, "design")} gave the right answers";
    }
}
