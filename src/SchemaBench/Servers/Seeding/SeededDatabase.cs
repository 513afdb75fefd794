namespace SchemaBench.Servers;

/// <summary>A database that holds one design's data.</summary>
internal sealed class SeededDatabase(string name, TimeSpan seedTime)
{
    public string Name => name;

    public TimeSpan SeedTime => seedTime;

    /// <summary>Bytes, by collection. Empty for kept data.</summary>
    public IReadOnlyDictionary<string, int> LargestDocuments { get; init; } = new Dictionary<string, int>();

    /// <summary>How many write requests it has had, which is also the number of the next.</summary>
    public long Writes { get; set; }
}
