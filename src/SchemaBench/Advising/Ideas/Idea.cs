using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>How large a change is for the application. As a limit, each includes those before it.</summary>
internal enum Reach
{
    Indexes,
    Queries,
    Schema,
}

/// <summary>A change to a whole design, for the sake of one operation.</summary>
/// <param name="Operation">The name of the operation that it should make faster.</param>
/// <param name="Design">The design after the change.</param>
internal sealed record Idea(string Operation, DesignSpec Design)
{
    /// <summary>The ids of the rules and patterns that went into it. Empty if it only adds indexes.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    /// <summary>Sentences on what it changes and why that helps.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    /// <summary>Empty if it is right for any data.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; init; } = [];

    /// <summary>Null unless it changes what is stored.</summary>
    public SchemaChange? Schema { get; init; }

    /// <summary>The indexes that the search has added to <see cref="Design"/> for it.</summary>
    public IReadOnlyList<IndexSpec> Indexes { get; init; } = [];

    /// <summary>Whether it starts from the operation's first code, so that earlier ideas for it don't count.</summary>
    public bool StartsAgain { get; init; }

    /// <summary>Of two ideas that are about as fast, the one with fewer parts is taken.</summary>
    public int Parts => Rules.Count + Assumptions.Count + Indexes.Count;

    public Idea WithIndexesOf(DesignSpec indexed) =>
        this with { Design = indexed, Indexes = indexed.IndexesBeyond(Design) };

    /// <summary>Empty if it changes nothing.</summary>
    public string Describe() => Reasons.Count > 0 ? string.Join(' ', Reasons) : string.Join(" with ", Indexes);
}
