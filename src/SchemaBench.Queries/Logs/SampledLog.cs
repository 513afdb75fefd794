namespace SchemaBench.Queries;

/// <summary>A log's shapes, the costliest first.</summary>
/// <param name="Shapes">Without the server's own work and administration.</param>
/// <param name="Span">From its first record to its last.</param>
internal sealed record SampledLog(IReadOnlyList<SampledShape> Shapes, TimeSpan Span)
{
    /// <summary>A shorter log says nothing about an hour or a day.</summary>
    public static readonly TimeSpan LeastSpan = TimeSpan.FromMinutes(1);
}

/// <summary>The operations of one shape.</summary>
/// <param name="Query">What they have in common.</param>
/// <param name="Requests">A query counts once, however many of its batches were logged.</param>
/// <param name="TotalMs">Their time.</param>
/// <param name="Entries">Some of them, drawn evenly, as the log has them.</param>
internal sealed record SampledShape(SlowQuery Query, long Requests, long TotalMs, IReadOnlyList<byte[]> Entries)
{
    public string Database => Query.Namespace.Split('.', 2)[0];

    /// <summary>The server logs some work on a time series under the name of its buckets.</summary>
    public string Collection => Query.Namespace.Split('.', 2)[^1].Replace("system.buckets.", "");
}
