namespace SchemaBench.Results;

/// <summary>
/// The whole of <c>result.json</c>. Its field names are a contract. What is unknown is null, never zero.
/// </summary>
internal sealed record RunResult
{
    public const int CurrentFormat = 1;
    public const string FileName = "result.json";

    public int FormatVersion { get; init; } = CurrentFormat;

    /// <summary>Why the run ended early; null if it didn't.</summary>
    public string? Incomplete { get; set; }

    public Dictionary<string, string> Labels { get; init; } = [];

    public required RunEnvironment Environment { get; init; }

    public List<StudyResult> Studies { get; init; } = [];

    /// <summary>For a run of <c>advise</c>.</summary>
    public AdviceResult? Advice { get; init; }

    public bool HasFaults() =>
        Studies.Exists(study => study.Cases.Exists(c => c.IsFault()) || study.Loads.Exists(l => l.IsFault()));
}

internal sealed record StudyResult
{
    public required string Name { get; init; }

    public string? Description { get; init; }

    public required Scale Scale { get; init; }

    public required int Seed { get; init; }

    public Dictionary<string, System.Text.Json.JsonElement> Settings { get; init; } = [];

    public long? SourceRecords { get; init; }

    public string? RecordName { get; init; }

    public Dictionary<string, double> DailyMix { get; init; } = [];

    public List<DesignResult> Designs { get; init; } = [];

    /// <summary>Whether a filter left out some cases of the designs that ran.</summary>
    public bool IsPartial { get; init; }

    public List<CaseResult> Cases { get; init; } = [];

    public List<LoadResult> Loads { get; init; } = [];
}
