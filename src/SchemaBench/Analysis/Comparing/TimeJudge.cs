using Perfolizer.Mathematics.SignificanceTesting.Base;
using Perfolizer.Mathematics.SignificanceTesting.MannWhitney;
using Perfolizer.Metrology;
using Pragmastat;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>Decides whether a case's time has changed.</summary>
/// <param name="percent">The change that is allowed.</param>
/// <param name="old">On the base.</param>
/// <param name="now">On the new side.</param>
/// <param name="paired">Set where the two sides took turns. It then counts alone.</param>
internal sealed class TimeJudge(double percent, TimeResult? old, TimeResult? now, PairedTime? paired)
{
    private const double SignificanceLevel = 0.01;

    /// <summary>Other programs count as a disturbance from this many more busy cores than the base had.</summary>
    private const double BusyCores = 0.3;

    public Metric Judge() => paired is null || old is null || now is null ? OfSeparateRuns() : OfTurns(paired);

    /// <summary>Why a slower time may be the machine's doing; null if nothing suggests that.</summary>
    public string? Excuse()
    {
        if (paired is not null)
        {
            return null;
        }

        if (now?.OtherCores > (old?.OtherCores ?? 0) + BusyCores)
        {
            return $"other programs kept {Units.Number(now.OtherCores)} cores busy during the new run";
        }

        var machine = now?.ReferenceNs / old?.ReferenceNs;
        var rest = new Metric(old?.MedianNs * machine, now?.MedianNs).Judged(percent);
        return machine > 1 && rest.Status != ChangeStatus.Worse
            ? $"a fixed request also took {Units.Ratio(machine)} as long during the new run"
            : null;
    }

    /// <summary>The ratio must be past the threshold, and all of its interval past half of it.</summary>
    private Metric OfTurns(PairedTime turns)
    {
        var (ratio, low, high) = turns.Change;
        var metric = new Metric(Math.Round(turns.OldNs), Math.Round(turns.OldNs * ratio)).Judged(percent, slack: 1);
        var nearest = new Metric(1, metric.Status == ChangeStatus.Worse ? low : high).Judged(percent / 2);
        var status = nearest.Status == metric.Status ? metric.Status : ChangeStatus.Same;
        return metric with { Status = status, RatioLow = low, RatioHigh = high };
    }

    /// <summary>
    /// The change must be large, significant, and there in the quickest sample too: a busy neighbour slows most
    /// samples down, but slower code slows all of them.
    /// </summary>
    private Metric OfSeparateRuns()
    {
        var median = new Metric(old?.MedianNs, now?.MedianNs).Judged(percent, slack: 1);
        if (median.Status == ChangeStatus.Same)
        {
            return median;
        }

        var (slower, faster) =
            median.Status == ChangeStatus.Worse ? (now!.SamplesNs, old!.SamplesNs) : (old!.SamplesNs, now!.SamplesNs);

        // Three samples a side, as a short job takes, can't reach the level even when they lie wholly apart.
        var wholly = slower.Count >= 3 && faster.Count >= 3 && slower.Min() > faster.Max();
        var isShown = (wholly || PValue(slower, faster) < SignificanceLevel)
            && new Metric(faster.Min(), slower.Min()).Judged(percent).Status == ChangeStatus.Worse;
        return isShown ? median : median with { Status = ChangeStatus.Same };
    }

    /// <summary>The Mann-Whitney test's one-sided chance of seeing the first this slow by luck.</summary>
    private static double PValue(List<double> slower, List<double> faster) => slower.Count < 2 || faster.Count < 2
        ? 1
        : MannWhitneyTest.Instance.GetPValue(
            new Sample(slower.ToArray()), new Sample(faster.ToArray()), AlternativeHypothesis.Greater, Threshold.Zero);
}
