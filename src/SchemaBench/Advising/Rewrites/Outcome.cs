namespace SchemaBench.Advising;

/// <summary>What came of trying a rule once: a new pipeline, a new script, or neither if it declined.</summary>
/// <param name="Reason">For the change, or for declining.</param>
internal sealed record Outcome(string Reason)
{
    public Query? Query { get; init; }

    public string? Script { get; init; }

    /// <summary>Of the starts that a rule offers, the one with the highest is tried first.</summary>
    public int Promise { get; init; }

    /// <summary>The id of the rule. Whoever tries the rule fills it in.</summary>
    public string Rule { get; init; } = "";

    /// <summary>What the change rests on. Whoever tries the rule fills it in.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; init; } = [];

    public bool IsChange => Query is not null || Script is not null;
}
