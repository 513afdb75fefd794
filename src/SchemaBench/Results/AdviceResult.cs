namespace SchemaBench.Results;

/// <summary>What <c>advise</c> changed and what it turned down. The figures are those of the run around it.</summary>
internal sealed record AdviceResult
{
    public const string DesignName = "advised";

    /// <summary>The name of the design that it started from.</summary>
    public required string Start { get; init; }

    /// <summary>Empty if nothing helped.</summary>
    public List<AdvisedChange> Changes { get; init; } = [];

    /// <summary>As <c>dropIndex</c> calls: the starting design's indexes that a new one starts with.</summary>
    public List<string> Drops { get; init; } = [];

    /// <summary>The names of the scripts in the run's folder that ship the changes and take them back.</summary>
    public List<string> Scripts { get; init; } = [];

    /// <summary>The fields that the application's documents gain, such as <c>posts.author</c>.</summary>
    public List<string> NewFields { get; init; } = [];

    /// <summary>Every kind of write that the application must extend. Empty unless the schema changes.</summary>
    public List<AdvisedDuty> Duties { get; init; } = [];

    /// <summary>How often the extended writes were made to overlap; null if that wasn't tested.</summary>
    public int? Overlaps { get; init; }

    public List<RejectedIdea> TurnedDown { get; init; } = [];

    /// <summary>The rules and patterns that nearly applied.</summary>
    public List<DeclinedRule> Declined { get; init; } = [];

    /// <summary>Whether the budget ended before every idea had been tried.</summary>
    public bool RanOutOfTime { get; init; }
}

/// <summary>All that changes for one operation.</summary>
internal sealed record AdvisedChange
{
    public required string Operation { get; init; }

    /// <summary>The ids of the rules and patterns that made the new code, in order.</summary>
    public List<string> Rules { get; init; } = [];

    public List<string> Reasons { get; init; } = [];

    public required string Before { get; init; }

    /// <summary>Null where only indexes change.</summary>
    public string? After { get; init; }

    /// <summary>The old code as it must be while new fields are being filled; null if it never shows them.</summary>
    public string? Interim { get; init; }

    /// <summary>Sentences on the requests that the new code can't answer. They are comments in it too.</summary>
    public List<string> Limits { get; init; } = [];

    public List<AdvisedIndex> Indexes { get; init; } = [];

    public List<AdvisedAssumption> Assumptions { get; init; } = [];

    /// <summary>After a change of schema: what an application's writes must keep up.</summary>
    public List<string> Upkeep { get; init; } = [];
}

/// <summary>A kind of write that must keep what is stored true.</summary>
/// <param name="Write">Such as "an insert into orders".</param>
/// <param name="PricedBy">The study's operations of that kind.</param>
/// <param name="Example">Code for it, where the study has none.</param>
internal sealed record AdvisedDuty(string Write, List<string> PricedBy, string? Example = null);

/// <summary>A new index, with the <c>createIndex</c> call that makes it and a sentence on what it is for.</summary>
internal sealed record AdvisedIndex(string Collection, string Name, string Create, string Purpose);

/// <summary>What a change relies on, and a query that finds a document which breaks it.</summary>
internal sealed record AdvisedAssumption(string Text, string Check);

/// <summary>An idea for an operation, and the figure or the counter-example that ruled it out.</summary>
internal sealed record RejectedIdea(string Operation, string Idea, string Because)
{
    /// <summary>The ids of the rules and patterns that went into it. Empty for indexes alone.</summary>
    public List<string> Rules { get; init; } = [];
}

/// <summary>A rule or a pattern, by its id, and a clause on why it didn't apply to an operation.</summary>
internal sealed record DeclinedRule(string Operation, string Rule, string Reason);
