using Perfolizer.Mathematics.SignificanceTesting.Base;
using Perfolizer.Mathematics.SignificanceTesting.MannWhitney;
using Perfolizer.Metrology;
using Pragmastat;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>Decides whether samples of time differ by more than their noise.</summary>
internal static class Significance
{
    /// <summary>Samples taken one after another share the machine's mood, so smaller gaps don't repeat.</summary>
    public const double SmallestGap = 1.2;

    /// <summary>
    /// The Mann-Whitney test's one-sided chance of seeing <paramref name="slower"/> this slow by luck.
    /// </summary>
    public static double PValue(IReadOnlyList<double> slower, IReadOnlyList<double> faster) =>
        slower.Count < 2 || faster.Count < 2
            ? 1
            : MannWhitneyTest.Instance.GetPValue(
                new Sample(slower.ToArray()),
                new Sample(faster.ToArray()),
                AlternativeHypothesis.Greater,
                Threshold.Zero);

    public static bool AreTied(TimeResult a, TimeResult b)
    {
        var (slower, faster) = a.MedianNs > b.MedianNs ? (a, b) : (b, a);

        // Three samples a side, the fewest that slow cases get, can reach 0.05 and no less.
        return slower.MedianNs < faster.MedianNs * SmallestGap || PValue(slower.SamplesNs, faster.SamplesNs) > 0.0501;
    }
}
