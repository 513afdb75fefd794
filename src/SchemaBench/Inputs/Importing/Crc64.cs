namespace SchemaBench.Inputs;

/// <summary>
/// The checksum of mongodump's archives: ECMA's polynomial with its bits reflected, which is known as CRC-64/XZ.
/// System.IO.Hashing has only the form that is not reflected.
/// </summary>
internal static class Crc64
{
    private const ulong Polynomial = 0xC96C5795D7870F42;

    private static readonly ulong[] Table = [.. Enumerable.Range(0, 256).Select(first => Enumerable.Range(0, 8)
        .Aggregate((ulong)first, (bits, _) => (bits >> 1) ^ ((bits & 1) * Polynomial)))];

    /// <summary>The checksum of no bytes is 0.</summary>
    public static ulong Append(ulong checksum, ReadOnlySpan<byte> bytes)
    {
        var bits = ~checksum;
        foreach (var next in bytes)
        {
            bits = Table[(byte)bits ^ next] ^ (bits >> 8);
        }

        return ~bits;
    }
}
