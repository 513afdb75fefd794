using MongoDB.Bson;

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

    /// <summary>A name as the number of a stream, by FNV-1a. The runtime's own hash differs from run to run.</summary>
    internal static long Hash(string name)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var character in name)
        {
            hash = (hash ^ character) * 0x100000001B3;
        }

        return (long)hash;
    }

    internal byte[] NextBytes(int count)
    {
        var bytes = new byte[count];
        for (var i = 0; i < count; i++)
        {
            bytes[i] = (byte)Next(256);
        }

        return bytes;
    }

    /// <summary>With the version and variant bits of a random UUID.</summary>
    internal BsonBinaryData NextUuid()
    {
        var bytes = NextBytes(16);
        (bytes[6], bytes[8]) = ((byte)((bytes[6] & 0x0F) | 0x40), (byte)((bytes[8] & 0x3F) | 0x80));
        return new BsonBinaryData(bytes, BsonBinarySubType.UuidStandard);
    }

    private ulong NextBits()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
