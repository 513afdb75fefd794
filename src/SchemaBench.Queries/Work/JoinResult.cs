namespace SchemaBench.Queries;

/// <summary>
/// How a request's joins read one collection, where its plans don't tell. The figures are from the collection's own
/// counters, and are null where the server would not give them.
/// </summary>
internal sealed record JoinResult
{
    public required string Collection { get; init; }

    /// <summary>For one request. Each shard's scan counts as one.</summary>
    public double? CollectionScans { get; init; }

    /// <summary>About how many documents those scans read, if each ran to its end.</summary>
    public double? DocsScanned { get; init; }

    /// <summary>The collection's indexes that the requests used.</summary>
    public List<string>? Indexes { get; init; }
}
