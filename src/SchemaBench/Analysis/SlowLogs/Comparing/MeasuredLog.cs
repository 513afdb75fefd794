using System.Text.Json.Serialization;
using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>One of the two logs of a comparison. Its field names are a contract.</summary>
internal sealed record MeasuredLog(
    string Source,
    DateTimeOffset? From,
    DateTimeOffset? To,
    long Operations,
    long Unreadable,
    long? FirstUnreadableLine,
    [property: JsonIgnore] IReadOnlyList<MeasuredShape> Shapes)
{
    [JsonIgnore]
    public TimeSpan Span => To - From ?? TimeSpan.Zero;

    [JsonIgnore]
    public bool HasRates => Span >= SampledLog.LeastSpan;

    public static MeasuredLog Of(string source, SlowLogTally tally, RequestCounter counter)
    {
        var hours = counter.Span < SampledLog.LeastSpan ? (double?)null : counter.Span.TotalHours;
        var shapes = tally.Shapes().Select(shape => Measure(shape.Tally, shape.Summary, counter, hours)).ToList();
        var all = tally.Summary();
        return new(
            source, counter.First, counter.Last, all.Operations, all.Unreadable, all.FirstUnreadableLine, shapes);
    }

    private static MeasuredShape Measure(ShapeTally shape, ShapeSummary summary, RequestCounter counter, double? hours)
    {
        // These are batches whose query the log doesn't name, so there is no telling how many requests they are.
        var requests = shape.Query.Operation == "getMore" ? (long?)null : counter.Of(shape);
        var rate = requests / hours;
        return new(shape.Query, requests, rate, summary.TotalMs, summary.P95Ms, summary.Plan, summary.SuggestedIndex)
        {
            QuickestMs = shape.QuickestMs,
            Time = requests is null ? null : shape.Time.Per(requests.Value),
            Examined = requests is null ? null : shape.Examined.Per(requests.Value),
        };
    }
}

/// <summary>What one log shows of a shape. Its field names are a contract, and what is unknown is null.</summary>
internal sealed record MeasuredShape(
    [property: JsonIgnore] SlowQuery Query,
    long? Requests,
    double? RequestsPerHour,
    long TotalMs,
    long P95Ms,
    string? Plan,
    string? SuggestedIndex)
{
    public double? MeanMs => Time?.Mean;

    public double? MeanExamined => Examined?.Mean;

    [JsonIgnore]
    public long QuickestMs { get; init; }

    /// <summary>For one request with all its logged batches, in milliseconds.</summary>
    [JsonIgnore]
    public Estimate? Time { get; init; }

    /// <summary>For one request: keys or documents, whichever are more.</summary>
    [JsonIgnore]
    public Estimate? Examined { get; init; }
}
