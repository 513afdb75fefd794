using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>The designs that compete on one operation at the same parameter values.</summary>
internal sealed record Ranking(string Label, IReadOnlyList<CaseResult> Cases)
{
    /// <summary>Only right answers are ranked, and no design for which a write means nothing to do.</summary>
    public List<CaseResult> Timed { get; } =
    [.. Cases.Where(c => c is { Status: CaseStatus.Correct, Time: not null } && !IsIdle(c))];

    public CaseResult? Baseline => Timed.FirstOrDefault();

    public static IEnumerable<Ranking> In(StudyResult study) =>
        study.Cases.GroupBy(item => item.Label()).Select(rivals => new Ranking(rivals.Key, [.. rivals]));

    /// <summary>One sentence: who won and by how much, or what there is instead.</summary>
    public string Verdict()
    {
        var faults = string.Concat(
            Cases
                .Where(c => c.IsFault())
                .Select(c => $"; {c.Design} {(c.Status == CaseStatus.Wrong ? "gives a wrong answer" : "failed")}"));
        if (Cases.Where(item => item.IsUnchecked()).Select(item => item.Design).ToList() is { Count: > 0 } names)
        {
            faults += $"; {string.Join(", ", names)} {(names.Count == 1 ? "is" : "are")} unchecked";
        }

        var doubted = Timed.Where(item => item.StockPlan is not null).Select(item => item.Design).ToList();
        var doubt = doubted.Count > 0 ? $" A stock server may plan {string.Join(", ", doubted)} otherwise." : "";
        return (Timed.Count > 0 ? Leaders() : Agreement()) + faults + "." + doubt;
    }

    public static bool IsIdle(CaseResult item) => item is { Kind: OperationKind.Write, Work.RoundTrips: 0 };

    public string SpeedUp(CaseResult item)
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

    private string Leaders()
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
        var correct = Cases.Count(item => item.Status == CaseStatus.Correct && !item.IsUnchecked());
        return $"{correct} of {Units.Count(Cases.Count, "design")} gave the right answers";
    }
}
