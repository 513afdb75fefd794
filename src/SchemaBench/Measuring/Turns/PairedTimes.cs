using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>The times of designs that took turns at every request, and what they show.</summary>
/// <param name="rotation">How many requests go by before they repeat; 0 if they never do.</param>
internal sealed class PairedTimes(int rotation)
{
    /// <summary>Neighbouring rounds share the machine's mood, so the interval comes from runs of them.</summary>
    private const int Batches = 16;

    private readonly List<double[]> rounds = [];

    public int Count => rounds.Count;

    /// <summary>Each design's time for the next request.</summary>
    public void Add(double[] round) => rounds.Add(round);

    public IEnumerable<double> Of(int design) => rounds.Select(round => round[design]);

    /// <summary>Each design's usual time, and the ratio of any two.</summary>
    public (double[] Times, Func<int, int, TimeRatio> Ratio) Estimate()
    {
        var cells = TimedCell.Of(rounds, rotation);
        var batches = Math.Min(Batches, cells.Count);
        var times = TimedCell.Usual(cells);
        var without = Enumerable.Range(0, batches)
            .Select(batch => TimedCell.Usual(cells.Where((_, i) => (long)i * batches / cells.Count != batch)))
            .ToList();
        return (times, (a, b) => TimeRatio.Around(
            times[a] / times[b], Confidence.MarginOf(batches, i => Math.Log(without[i][a] / without[i][b]))));
    }
}
