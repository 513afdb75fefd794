using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>An advised design against the starting one, over a day. Without a mix, each runs once.</summary>
internal sealed class AdvisedDay(StudyResult study, string start, string advised = AdviceResult.DesignName)
{
    /// <summary>The operations that were timed in both.</summary>
    public List<Pair> Pairs => field ??=
    [
        .. from before in study.Cases
           where before.Design == start && before.Time is not null
           let after = CaseOf(advised, before.Operation)
           where after?.Time is not null
           select new Pair(before, after, study.DailyMix.GetValueOrDefault(before.Operation, 1)),
    ];

    /// <summary>Its bounds have every operation at the same end of its own interval.</summary>
    public TimeRatio Gain => new(Over(gain => gain.Ratio), Over(gain => gain.Low), Over(gain => gain.High));

    public CaseResult? CaseOf(string design, string operation) =>
        study.Cases.Find(item => item.Design == design && item.Operation == operation);

    /// <summary>The operation's part of all the time that the faster ones save, from 0 to 1.</summary>
    public double ShareOf(string operation) => Pairs.Where(pair => pair.Before.Operation == operation).Sum(Saved)
        / Math.Max(1, Pairs.Sum(Saved));

    private static double Saved(Pair pair) => Math.Max(0, pair.DayNs * (1 - (1 / pair.Gain.Ratio)));

    private double Over(Func<TimeRatio, double> end) =>
        Pairs.Sum(pair => pair.DayNs) / Pairs.Sum(pair => pair.DayNs / end(pair.Gain));

    internal sealed record Pair(CaseResult Before, CaseResult After, double PerDay)
    {
        public TimeRatio Gain => Before.TimeOver(After);

        public double DayNs => PerDay * Before.Time!.MedianNs;
    }
}
