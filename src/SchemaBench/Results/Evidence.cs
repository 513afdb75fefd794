namespace SchemaBench.Results;

/// <summary>What a case's answers were held against.</summary>
internal sealed record Evidence
{
    /// <summary>The designs whose answers counted as right; none where an oracle's did.</summary>
    public List<string> References { get; init; } = [];

    /// <summary>The requests of the case's own operation that were sent.</summary>
    public int Requests { get; init; }

    /// <summary>How many of them were picked to find a fault, and not drawn at random.</summary>
    public int EdgeCases { get; init; }

    /// <summary>For a write: the collections that it changed, and whose documents were compared.</summary>
    public List<string> Collections { get; init; } = [];

    /// <summary>Whether they are all that the parameters allow.</summary>
    public bool IsExhaustive { get; init; }
}
