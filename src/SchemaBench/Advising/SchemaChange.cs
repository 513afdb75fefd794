using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A design that stores more, so that a read has less to do.</summary>
/// <param name="Design">The whole new design, in which the read is changed and the writes keep the copies true.</param>
/// <param name="Reason">A sentence on what it stores and why that helps.</param>
/// <param name="Assumptions">Empty if it is right for any data.</param>
/// <param name="Upkeeps">One for each thing that it stores.</param>
internal sealed record SchemaChange(
    DesignSpec Design, string Reason, IReadOnlyList<Assumption> Assumptions, IReadOnlyList<IUpkeep> Upkeeps)
{
    /// <summary>The ids of the patterns that went into it, each once.</summary>
    public IReadOnlyList<string> Patterns { get; init; } = [];

    /// <summary>Sentences on the requests that the new read would answer wrongly, though the old one didn't.</summary>
    public IReadOnlyList<string> Limits { get; init; } = [];

    /// <summary>
    /// The indexes of <see cref="Design"/> without which the new read, the upkeep or the backfill would scan a
    /// collection that grows, however small that is in the study. The user's own are among them where those serve.
    /// </summary>
    public IReadOnlyList<IndexSpec> NeededIndexes { get; init; } = [];

    /// <summary>It and a change to its design, as one.</summary>
    public SchemaChange Then(SchemaChange next) => this with
    {
        Design = next.Design,
        Reason = $"{Reason} {next.Reason}",
        Assumptions = [.. Assumptions.Union(next.Assumptions)],
        Upkeeps = [.. Upkeeps, .. next.Upkeeps],
        Limits = [.. Limits.Union(next.Limits)],
        NeededIndexes = [.. NeededIndexes.Union(next.NeededIndexes)],
    };
}
