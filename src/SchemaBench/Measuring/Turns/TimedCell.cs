namespace SchemaBench.Measuring;

/// <summary>The times that some designs took for the same request, at the same moment.</summary>
/// <param name="Request">Its place in the rotation. Cells with the same place are repeats.</param>
/// <param name="Logarithms">Of each design's nanoseconds.</param>
internal sealed record TimedCell(int Request, double[] Logarithms)
{
    /// <summary>A longer rotation comes round too seldom to tell a stall from a costly request.</summary>
    private const int LongestRotation = 100;

    private const int LargestBlock = 20;

    /// <summary>What the designs have in common: the request's size, and the machine's speed just then.</summary>
    private double Common { get; } = Logarithms.Average();

    /// <summary>
    /// A cell for each round. Requests that don't repeat are averaged in blocks instead, as a cost that only some of
    /// them have would otherwise pass for a stall.
    /// </summary>
    public static List<TimedCell> Of(IReadOnlyList<double[]> rounds, int rotation)
    {
        var repeats = rotation is > 0 and <= LongestRotation;
        var size = repeats ? 1 : Math.Clamp(rounds.Count / 12, 1, LargestBlock);
        return
        [
            .. rounds.Chunk(size).Where(block => block.Length == size).Select((block, i) => new TimedCell(
                repeats ? i % rotation : 0,
                [.. block[0].Select((_, design) => Math.Log(block.Average(round => round[design])))])),
        ];
    }

    /// <summary>
    /// Each design's usual time for each request, averaged over the requests. A stall drops out, since it doesn't
    /// come back with the request; a request that is always costly counts in full.
    /// </summary>
    public static double[] Usual(IEnumerable<TimedCell> cells)
    {
        var requests = cells.GroupBy(cell => cell.Request).Select(repeats => OfOneRequest([.. repeats])).ToList();
        return [.. requests[0].Select((_, design) => requests.Average(times => times[design]))];
    }

    private static double[] OfOneRequest(List<TimedCell> repeats)
    {
        var common = Averages.Middle(repeats.Select(cell => cell.Common));
        return
        [
            .. repeats[0].Logarithms.Select((_, design) =>
                Math.Exp(common + Averages.Middle(repeats.Select(cell => cell.Logarithms[design] - cell.Common)))),
        ];
    }
}
