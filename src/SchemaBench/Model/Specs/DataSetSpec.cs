namespace SchemaBench;

/// <summary>An entry of a study file's <c>data</c>: generated from its fields, or imported from a file.</summary>
internal sealed record DataSetSpec(string Name)
{
    /// <summary>At the small scale; 0 if it is imported.</summary>
    public int Count { get; init; }

    /// <summary>In the order of a record; empty if it is imported.</summary>
    public IReadOnlyDictionary<string, GeneratorSpec> Fields { get; init; } = new Dictionary<string, GeneratorSpec>();

    /// <summary>A path from the study's folder; null if it is generated.</summary>
    public string? File { get; init; }

    public ImportOptions Import { get; init; } = new();
}
