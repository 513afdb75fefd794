namespace SchemaBench.Queries;

/// <summary>What the server did for one request.</summary>
internal sealed record WorkResult
{
    public long? KeysExamined { get; init; }

    public long? DocsExamined { get; init; }

    public long? RoundTrips { get; init; }

    public long? BytesReceived { get; init; }

    /// <summary>Whether a join examined more keys and documents than the server's explain tells.</summary>
    public bool IsLowerBound { get; init; }

    /// <summary>Whether shards may have examined fewer, as a router with enough rows asks for no more.</summary>
    public bool IsUpperBound { get; init; }

    /// <summary>On a sharded cluster, the most shards that one of its queries reached.</summary>
    public int? Shards { get; init; }

    /// <summary>Each figure at its highest, which need not be in the same request. Unknown if it is in any.</summary>
    public static WorkResult Max(IReadOnlyList<WorkResult> all)
    {
        long? Of(Func<WorkResult, long?> figure) => all.All(work => figure(work) is not null) ? all.Max(figure) : null;

        return new()
        {
            KeysExamined = Of(work => work.KeysExamined),
            DocsExamined = Of(work => work.DocsExamined),
            RoundTrips = Of(work => work.RoundTrips),
            BytesReceived = Of(work => work.BytesReceived),
            IsLowerBound = all.Any(work => work.IsLowerBound),
            IsUpperBound = all.Any(work => work.IsUpperBound),
            Shards = all.Max(work => work.Shards),
        };
    }
}
