using System.Text.Json.Serialization;
using SchemaBench.Queries;

namespace SchemaBench.Results;

internal enum CaseStatus
{
    Correct,
    Wrong,
    Failed,
    Skipped,
}

internal enum OperationKind
{
    Read,
    Write,
}

internal sealed record CaseResult
{
    public required string Design { get; init; }

    public required string Operation { get; init; }

    public OperationKind? Kind { get; init; }

    public Dictionary<string, string> Parameters { get; init; } = [];

    public required CaseStatus Status { get; set; }

    /// <summary>Why it isn't correct.</summary>
    public string? Message { get; set; }

    /// <summary>How many answers were compared with the right one.</summary>
    public int? AnswersChecked { get; set; }

    /// <summary>For a read without an oracle. It changes when the answers do.</summary>
    public string? AnswersDigest { get; set; }

    /// <summary>The paths of the arrays whose order <see cref="AnswersDigest"/> is blind to; null for none.</summary>
    public List<string>? AnswerSets { get; set; }

    /// <summary>Blind to the order of every array, for two runs that don't have the same sets.</summary>
    public string? AnswersDigestInAnyOrder { get; set; }

    /// <summary>What the status rests on. Null where no answer was compared with another's.</summary>
    public Evidence? Evidence { get; set; }

    /// <summary>For a write that <c>verify --writers</c> put to the test.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OverlapResult? Overlap { get; set; }

    /// <summary>For a case that is wrong or failed: a command that shows it again.</summary>
    public string? Repeat { get; set; }

    /// <summary>Of the first request.</summary>
    public WorkResult? Work { get; set; }

    /// <summary>Over a read's rotation, or over the drawn requests of a write.</summary>
    public MeanWork? WorkMean { get; set; }

    /// <summary>Over the same requests.</summary>
    public WorkResult? WorkMax { get; set; }

    /// <summary>How many requests those are.</summary>
    public int? WorkRequests { get; set; }

    /// <summary>Where the counts are lower bounds: how the joins that they leave out read each collection.</summary>
    public List<JoinResult> Joins { get; init; } = [];

    /// <summary>Those that a counted request was seen to use. A saved result doesn't have them.</summary>
    [JsonIgnore]
    public HashSet<(string Collection, string Index)> PlannedIndexes { get; } = [];

    /// <summary>The plans of the worst request that do much work. A saved result doesn't have them.</summary>
    [JsonIgnore]
    public List<Plan> SlowPlans { get; } = [];

    /// <summary>On the embedded engine: how a stock server's plan, and so the figures, may differ.</summary>
    public string? StockPlan { get; set; }

    public TimeResult? Time { get; set; }

    /// <summary>For one request, on the client.</summary>
    public long? AllocatedBytes { get; set; }

    /// <summary>False where that is of one request and not the average of all, as they would take too long.</summary>
    public bool AllocatedIsAverage { get; set; } = true;

    public List<Finding> Findings { get; init; } = [];

    /// <summary>What the first request sent, with repeats of one shape folded together.</summary>
    public List<CommandResult> Commands { get; init; } = [];

    /// <summary>The same for the request that did the most work, unless that is the first.</summary>
    public List<CommandResult> WorstCommands { get; init; } = [];

    /// <summary>What tables show: the mean, or for a saved run that has none, the first request's.</summary>
    public MeanWork? UsualWork() => WorkMean ?? (Work is null ? null : MeanWork.Of(Work));

    /// <summary>Whether it is correct only in that no check could have failed.</summary>
    public bool IsUnchecked() =>
        Status == CaseStatus.Correct && Findings.Exists(finding => finding.Rule == Finding.NothingChecked);

    /// <summary>The status as tables show it.</summary>
    public string Answer() => IsUnchecked() ? "unchecked" : Status.ToString().ToLowerInvariant();

    public string Label() => Names.WithValues(Operation, Parameters);

    public bool IsFault() => Status is CaseStatus.Wrong or CaseStatus.Failed;

    /// <summary>Whether it is a write for which the design has nothing to do. Such a case is not ranked.</summary>
    public bool IsIdle() => this is { Kind: OperationKind.Write, Work.RoundTrips: 0 };

    /// <summary>This case's time over a rival's. Both must have been timed.</summary>
    public TimeRatio TimeOver(CaseResult rival) =>
        Time!.Versus.GetValueOrDefault(rival.Design) ?? TimeRatio.OfSeparate(Time, rival.Time!);
}
