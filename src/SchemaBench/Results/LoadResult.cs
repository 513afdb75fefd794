using System.Text.Json.Serialization;

namespace SchemaBench.Results;

/// <summary>The figures of a load, or of one step of it.</summary>
internal record LoadFigures
{
    /// <summary>Null in a closed loop, which asks for no rate.</summary>
    public double? RequestedPerSecond { get; init; }

    public double AchievedPerSecond { get; init; }

    public long Completed { get; init; }

    public long Errors { get; init; }

    /// <summary>Requests that were due and never started. They are in no percentile.</summary>
    public long NotSent { get; init; }

    /// <summary>From when a request was due until its answer.</summary>
    public Percentiles? LatencyMs { get; init; }

    /// <summary>From when a request was sent until its answer.</summary>
    public Percentiles? ServiceMs { get; init; }
}

internal sealed record Percentiles(double P50, double P95, double P99, double? P999, double Max);

/// <summary>One design's one operation under load.</summary>
internal sealed record LoadResult : LoadFigures
{
    public LoadResult()
    {
    }

    public LoadResult(LoadFigures overall)
        : base(overall)
    {
    }

    public required string Design { get; init; }

    public required string Operation { get; init; }

    public bool FellBehind { get; init; }

    /// <summary>Whether the tool sent one request at a time, so that the rate is one writer's.</summary>
    public bool OneAtATime { get; init; }

    /// <summary>How many of a study file's writes could run at once, where that was more than one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Writers { get; init; }

    /// <summary>How late the generator itself started requests.</summary>
    public Percentiles? SchedulingDelayMs { get; init; }

    /// <summary>For the whole server, so with the other operations of the same load.</summary>
    public long? CacheBytesRead { get; set; }

    /// <summary>The limit of <c>--find-max</c>.</summary>
    public double? P99LimitMs { get; init; }

    /// <summary>The highest rate within that limit; null if there was none.</summary>
    public double? MaxPerSecond { get; init; }

    public List<string> Notes { get; init; } = [];

    /// <summary>For a write: whether the data was right afterwards.</summary>
    public LoadCheck? Check { get; set; }

    public List<LoadFigures> Steps { get; init; } = [];

    public List<LoadMoment> Timeline { get; init; } = [];

    public bool IsFault() => Errors > 0 || Check?.Status is CaseStatus.Wrong or CaseStatus.Failed;
}

internal sealed record LoadCheck(CaseStatus Status, long Writes, int AnswersChecked, string Message);

/// <summary>The requests that ended in the slice of time up to <paramref name="Second"/>.</summary>
internal sealed record LoadMoment(double Second, double? RequestedPerSecond, double AchievedPerSecond, double? P99Ms);
