namespace SchemaBench.Queries;

/// <summary>What the server did for the first request.</summary>
internal sealed record WorkResult
{
    public long? KeysExamined { get; init; }

    public long? DocsExamined { get; init; }

    public long? RoundTrips { get; init; }

    public long? BytesReceived { get; init; }

    /// <summary>Whether a join examined more keys and documents than the server's explain tells.</summary>
    public bool IsLowerBound { get; init; }

    /// <summary>On a sharded cluster, the most shards that one of its queries reached.</summary>
    public int? Shards { get; init; }
}
