using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A design that stores more, so that a read has less to do.</summary>
/// <param name="Design">The whole new design, in which the read is changed and the writes keep the copies true.</param>
/// <param name="Reason">A sentence on what it stores and why that helps.</param>
/// <param name="Assumptions">Empty if it is right for any data.</param>
/// <param name="Backfill">The writes that turn a database of the old design into one of the new.</param>
/// <param name="NewNames">What the backfill fills.</param>
/// <param name="Upkeep">A sentence on what an application's writes must now keep up.</param>
internal sealed record SchemaChange(
    DesignSpec Design,
    string Reason,
    IReadOnlyList<Assumption> Assumptions,
    IReadOnlyList<MongoCommand> Backfill,
    IReadOnlyList<NewName> NewNames,
    string Upkeep)
{
    /// <summary>The ids of the patterns that went into it, each once.</summary>
    public IReadOnlyList<string> Patterns { get; init; } = [];

    /// <summary>
    /// The indexes of <see cref="Design"/> without which the new read or the upkeep would scan a collection that
    /// grows, however small that is in the study. The user's own are among them where the upkeep relies on those.
    /// </summary>
    public IReadOnlyList<IndexSpec> NeededIndexes { get; init; } = [];

    /// <summary>It and a change to its design, as one.</summary>
    public SchemaChange Then(SchemaChange next) => this with
    {
        Design = next.Design,
        Reason = $"{Reason} {next.Reason}",
        Assumptions = [.. Assumptions.Union(next.Assumptions)],
        Backfill = [.. Backfill, .. next.Backfill],
        NewNames = [.. NewNames, .. next.NewNames],
        Upkeep = $"{Upkeep} {next.Upkeep}",
        NeededIndexes = [.. NeededIndexes.Union(next.NeededIndexes)],
    };
}
