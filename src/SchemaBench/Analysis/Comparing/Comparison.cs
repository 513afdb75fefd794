using System.Text.Json.Serialization;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>In the order of the report: worst first.</summary>
internal enum ChangeStatus
{
    Failed,
    Missing,
    Worse,
    Better,
    Added,
    Same,
}

/// <summary>The whole of <c>comparison.json</c>. Its field names are a contract.</summary>
internal sealed record Comparison
{
    public const string FileName = "comparison.json";

    public int FormatVersion { get; init; } = 1;

    public required string Base { get; init; }

    public required string New { get; init; }

    /// <summary>Null for plain BenchmarkDotNet reports.</summary>
    public ServerInfo? BaseServer { get; init; }

    public ServerInfo? NewServer { get; init; }

    public bool Passed => !Cases.Concat(Storage).Any(change => change.FailsGate);

    /// <summary>Why time could not fail the gate; null if it could.</summary>
    public string? TimeIsAdviceBecause { get; init; }

    public List<string> Notes { get; init; } = [];

    public required List<Change> Cases { get; init; }

    /// <summary>One for each design.</summary>
    public List<Change> Storage { get; init; } = [];
}

/// <summary>What became of one case, or of one design's storage.</summary>
internal sealed record Change
{
    public required string Id { get; init; }

    public required ChangeStatus Status { get; init; }

    public bool FailsGate { get; init; }

    /// <summary>New over old, of the medians.</summary>
    public double? TimeRatio => Metrics.GetValueOrDefault(Metric.Time)?.Ratio;

    public string? Cause { get; init; }

    /// <summary>Whether the new side's answers were held against nothing.</summary>
    public bool Unchecked { get; init; }

    /// <summary>How its answers differ from the base's, as far as that is known; null if they don't.</summary>
    public string? AnswerChange { get; init; }

    public List<PlanChange> PlanChanges { get; init; } = [];

    public Dictionary<string, Metric> Metrics { get; init; } = [];
}

/// <summary>One figure on both sides.</summary>
internal sealed record Metric(double? Old, double? New)
{
    public const string Time = "medianNs";
    public const string MeanTime = "meanNs";
    public const string Allocated = "allocatedBytes";
    public const string Keys = "keysExamined";
    public const string Documents = "docsExamined";
    public const string RoundTrips = "roundTrips";

    /// <summary>
    /// Stands before the three above, which are the first request's, for their means and their highest.
    /// </summary>
    public const string Mean = "mean.", Max = "max.";

    /// <summary>The collection scans of the joins that keys and documents leave out, for one request.</summary>
    public const string JoinScans = "joinScans";

    public const string Data = "dataBytes";
    public const string Disk = "storageBytes";
    public const string Index = "indexBytes";

    /// <summary>Null where a side is unknown, or where it grew from nothing.</summary>
    public double? Ratio => (Old, New) switch
    {
        (null, _) or (_, null) => null,
        _ when Old == New => 1,
        _ when Old > 0 => New / Old,
        _ => null,
    };

    /// <summary>For the time of two sides that took turns: what bounds the ratio with 95% confidence.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RatioLow { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? RatioHigh { get; init; }

    /// <summary><c>worse</c>, <c>better</c> or <c>same</c>.</summary>
    public ChangeStatus Status { get; init; } = ChangeStatus.Same;

    /// <summary>Judges it by a relative threshold, ignoring changes of at most <paramref name="slack"/>.</summary>
    public Metric Judged(double percent, double slack = 0)
    {
        bool Exceeds(double? a, double? b) => a > b * (1 + (percent / 100)) && a > b + slack;

        if (Exceeds(New, Old))
        {
            return this with { Status = ChangeStatus.Worse };
        }

        return this with { Status = Exceeds(Old, New) ? ChangeStatus.Better : ChangeStatus.Same };
    }
}
