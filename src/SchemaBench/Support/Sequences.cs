namespace SchemaBench;

internal static class Sequences
{
    /// <summary>The first of each, then the second of each, and so on, until all have ended.</summary>
    public static IEnumerable<T> InTurns<T>(this IEnumerable<IEnumerable<T>> sequences)
    {
        var waiting = new Queue<IEnumerator<T>>(sequences.Select(sequence => sequence.GetEnumerator()));
        while (waiting.TryDequeue(out var next))
        {
            if (next.MoveNext())
            {
                yield return next.Current;
                waiting.Enqueue(next);
            }
        }
    }

    /// <summary>Every item once: the first, the last, and then so that any few are spread over the list.</summary>
    public static IEnumerable<T> Spread<T>(this IReadOnlyList<T> items)
    {
        // A step near the golden section, and with no factor in common with the count, visits all places evenly.
        var (inner, step) = (items.Count - 2L, (long)((items.Count - 2) * 0.618) + 1);
        while (inner > 0 && System.Numerics.BigInteger.GreatestCommonDivisor(step, inner) != 1)
        {
            step++;
        }

        return Enumerable.Range(0, items.Count).Select(turn => turn switch
        {
            0 => items[0],
            1 => items[^1],
            _ => items[1 + (int)((turn - 1) * step % inner)],
        });
    }
}
