namespace SchemaBench.Measuring;

internal static class TurnOrder
{
    /// <summary>
    /// Who goes when, round after round. A random order is followed by its reverse, so that a steady drift favours
    /// nobody, and no design always has the same one before it.
    /// </summary>
    public static IEnumerable<int[]> For(int designs)
    {
        var random = new Random(designs);
        while (true)
        {
            int[] order = [.. Enumerable.Range(0, designs)];
            random.Shuffle(order);
            yield return order;
            yield return [.. order.Reverse()];
        }
    }
}
