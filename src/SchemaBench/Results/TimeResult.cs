namespace SchemaBench.Results;

/// <summary>Nanoseconds for one request.</summary>
internal sealed record TimeResult
{
    /// <summary>Of designs that took turns, the medians stand to each other exactly as their ratios say.</summary>
    public required double MedianNs { get; init; }

    public required double MeanNs { get; init; }

    /// <summary>This design's time over the first design's.</summary>
    public double? Ratio { get; init; }

    /// <summary>With <see cref="RatioHigh"/>, it bounds the ratio with 95% confidence.</summary>
    public double? RatioLow { get; init; }

    public double? RatioHigh { get; init; }

    /// <summary>This design's time over that of each design that it took turns with, by name.</summary>
    public Dictionary<string, TimeRatio> Versus { get; init; } = [];

    /// <summary>Why the designs were timed one after another; null where they took turns.</summary>
    public string? SeparateBecause { get; init; }

    /// <summary>Each is the average of <see cref="RequestsPerSample"/> requests, as the clock gave it.</summary>
    public List<double> SamplesNs { get; init; } = [];

    public long? RequestsPerSample { get; init; }

    /// <summary>Set where a read was too slow for all of its rotation: how many of the first were timed.</summary>
    public int? FirstRequestsOnly { get; init; }

    /// <summary>For a script that reads results: the part of its time that went to running JavaScript.</summary>
    public double? InterpreterShare { get; init; }

    /// <summary>How many cores other programs kept busy meanwhile.</summary>
    public double? OtherCores { get; init; }

    /// <summary>The time of a fixed request between the turns. It tells how fast the machine was.</summary>
    public double? ReferenceNs { get; init; }
}
