namespace SchemaBench.Queries;

/// <summary>A command that a request sent, and its plan.</summary>
internal sealed record CommandResult
{
    /// <summary>In shell syntax, with long arrays cut short.</summary>
    public required string Text { get; init; }

    public int Count { get; init; } = 1;

    /// <summary>The stages, as an indented tree.</summary>
    public string? Plan { get; init; }

    public bool? CollectionScan { get; init; }

    public bool? BlockingSort { get; init; }

    public List<string> Indexes { get; init; } = [];

    /// <summary>On a sharded cluster, how many shards it reached.</summary>
    public int? Shards { get; init; }

    /// <summary>
    /// On a sharded cluster, whether its counts are other than the totals of the router's own explain. It is null in
    /// the results of releases that took those totals as they were.
    /// </summary>
    public bool? IsRecounted { get; init; }
}
