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

    public WorkResult? Work { get; set; }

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

    public string Label() => Names.WithValues(Operation, Parameters);

    public bool IsFault() => Status is CaseStatus.Wrong or CaseStatus.Failed;
}

/// <summary>Nanoseconds for one request. Each sample is the average over one iteration.</summary>
internal sealed record TimeResult
{
    public required double MedianNs { get; init; }

    public required double MeanNs { get; init; }

    public List<double> SamplesNs { get; init; } = [];

    public long? RequestsPerSample { get; init; }

    /// <summary>How many cores other programs kept busy meanwhile.</summary>
    public double? OtherCores { get; init; }
}
