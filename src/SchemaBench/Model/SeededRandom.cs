namespace SchemaBench;

/// <summary>
/// Random numbers that are the same on every machine and .NET version (SplitMix64). It is cheap to create, so each
/// record or day can have a stream of its own and be generated in any order. Not for sharing between threads.
/// </summary>
public sealed class SeededRandom
{
    private ulong state;

    /// <param name="seed">The study's seed.</param>
    /// <param name="stream">Numbers that tell this stream from others, such as a kind of record and its number.</param>
    public SeededRandom(int seed, params ReadOnlySpan<long> stream)
    {
        state = (ulong)seed;
        foreach (var part in stream)
        {
            state = NextBits() ^ (ulong)part;
        }

        state = NextBits();
    }

    /// <summary>From 0 up to but not including <paramref name="limit"/>.</summary>
    public int Next(int limit) => (int)NextLong(limit);

    /// <summary>From <paramref name="min"/> up to but not including <paramref name="limit"/>.</summary>
    public int Next(int min, int limit) => (int)(min + NextLong((long)limit - min));

    /// <summary>From 0 up to but not including <paramref name="limit"/>.</summary>
    public long NextLong(long limit) => (long)Math.BigMul(NextBits(), (ulong)limit, out _);

    /// <summary>From 0 up to but not including 1.</summary>
    public double NextDouble() => (NextBits() >> 11) / (double)(1UL << 53);

    /// <summary>One of the items, each as likely. The list must not be empty.</summary>
    public T Pick<T>(IReadOnlyList<T> items) => items[Next(items.Count)];

    private ulong NextBits()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
