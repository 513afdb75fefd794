using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>How far <c>advise</c> may go. Each includes those before it.</summary>
internal enum Reach
{
    Indexes,
    Queries,
    Schema,
}

/// <summary>A change to one operation's code, and to the schema if it has a <see cref="Upkeep"/>.</summary>
internal sealed record AdviceStep(
    string Operation, IReadOnlyList<string> Reasons, IReadOnlyList<Assumption> Assumptions)
{
    public IReadOnlyList<MongoCommand> Backfill { get; init; } = [];

    public IReadOnlyList<NewName> NewNames { get; init; } = [];

    public string? Upkeep { get; init; }

    /// <summary>Whether it starts from the operation's first code, so that its earlier steps no longer count.</summary>
    public bool StartsAgain { get; init; }
}

/// <summary>A design, and how it came about.</summary>
/// <param name="Reach">How far it goes.</param>
/// <param name="Design">The whole design.</param>
/// <param name="Steps">The changes other than indexes, in order.</param>
/// <param name="Uses">By operation, the new indexes that it uses.</param>
internal sealed record Advice(
    Reach Reach, DesignSpec Design, IReadOnlyList<AdviceStep> Steps, ILookup<string, IndexSpec> Uses);
