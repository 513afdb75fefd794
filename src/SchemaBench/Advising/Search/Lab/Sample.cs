namespace SchemaBench.Advising;

/// <summary>A request that stands for others like it.</summary>
/// <param name="Number">Its place among the read's requests.</param>
/// <param name="Share">The part of all requests that it stands for, from 0 to 1.</param>
internal sealed record Sample(int Number, double Share)
{
    private const int Middling = 3;

    /// <summary>
    /// Five at the most: the cheapest, the costliest, and one from each third of the rest. A change often helps one
    /// end and harms the other, so the ends are never left out.
    /// </summary>
    /// <param name="costs">Of each request.</param>
    public static List<Sample> Of(IReadOnlyList<double> costs)
    {
        var byCost = Enumerable.Range(0, costs.Count).OrderBy(number => costs[number]).ToArray();
        var groups = byCost.Length <= 2
            ? byCost.Chunk(1)
            : [byCost[..1], .. byCost[1..^1].Chunk((byCost.Length - 2 + Middling - 1) / Middling), byCost[^1..]];
        return [.. groups.Select(group => new Sample(group[group.Length / 2], (double)group.Length / costs.Count))];
    }
}
