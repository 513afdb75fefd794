namespace SchemaBench.Analysis;

/// <summary>The kinds of change that can fail a comparison.</summary>
internal enum Regression
{
    /// <summary>A wrong answer or a failed case.</summary>
    Failed,
    Missing,
    Work,
    Allocations,
    Storage,
    Time,

    /// <summary>A read's answers changed. It counts only when it is asked for by name.</summary>
    Answers,
}

/// <summary>How much growth is allowed, in percent, and which regressions count.</summary>
internal sealed record Gate
{
    public double TimePercent { get; init; } = 50;

    public double AllocationPercent { get; init; } = 15;

    /// <summary>Keys and documents examined. A further round trip or a new collection scan always counts.</summary>
    public double WorkPercent { get; init; } = 5;

    public double StoragePercent { get; init; } = 5;

    /// <summary>Whether the sides have different servers on purpose, so that time counts in spite of that.</summary>
    public bool IsUpgrade { get; init; }

    public IReadOnlyList<Regression> FailOn { get; init; } =
        [.. Enum.GetValues<Regression>().Except([Regression.Answers])];
}
