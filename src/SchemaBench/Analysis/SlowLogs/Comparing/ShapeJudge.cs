namespace SchemaBench.Analysis;

/// <summary>Says how a shape has changed between two logs, as far as their entries show it.</summary>
internal sealed class ShapeJudge(MeasuredLog before, MeasuredLog after)
{
    /// <summary>Fewer requests than this may differ by their values alone, or be missing by chance.</summary>
    private const int LeastRequests = 3;

    private const double LeastRatio = 1.5;

    /// <summary>A log has whole milliseconds, so a smaller difference may be rounding.</summary>
    private const int LeastMs = 2;

    /// <summary>A busy machine easily doubles a time of a few milliseconds.</summary>
    private const int LeastMsForSameWork = 50;

    private const int LeastExamined = 100;

    private readonly MeasuredLog? finer = LogWarnings.WithLowerThreshold(before, after);

    private enum Trend
    {
        Level,
        Down,
        Up,

        /// <summary>The means are far apart, but the requests differ too much among themselves.</summary>
        Scattered,
    }

    /// <summary>One of the two may be null, where its log doesn't have the shape.</summary>
    public (ShapeChange Change, string? Note) Judge(MeasuredShape? old, MeasuredShape? now) => (old, now) switch
    {
        _ when (old ?? now)!.Query is { IsLump: true } or { Operation: "truncated" } =>
            (ShapeChange.Unclear, "These are queries of many shapes, so they aren't compared."),
        _ when (old ?? now)!.Requests is null =>
            (ShapeChange.Unclear, "These are later batches of queries that the log doesn't name, and no requests."),
        (null, _) => (ShapeChange.New, TooRare(now!, after, before)),
        (_, null) => (ShapeChange.Gone, TooRare(old, before, after)),
        _ => Compare(old, now),
    };

    private static string? TooRare(MeasuredShape shape, MeasuredLog own, MeasuredLog other)
    {
        if (shape.Requests < LeastRequests)
        {
            return "It is so rare that the other log may lack it by chance.";
        }

        return shape.Requests * other.Span.TotalSeconds < LeastRequests * own.Span.TotalSeconds
            ? "The other log is so short that it may lack this shape by chance."
            : null;
    }

    private static Trend TrendOf(Estimate? old, Estimate? now, double least)
    {
        if (old is null || now is null)
        {
            return Trend.Level;
        }

        var (low, high) = (Math.Min(old.Mean, now.Mean), Math.Max(old.Mean, now.Mean));
        if (high - low < least || high < LeastRatio * low)
        {
            return Trend.Level;
        }

        if (high - low <= double.Hypot(old.Margin, now.Margin))
        {
            return Trend.Scattered;
        }

        return now.Mean > old.Mean ? Trend.Up : Trend.Down;
    }

    private static (ShapeChange, string?) ByRate(Trend rate, ShapeChange otherwise, string? note) => rate switch
    {
        Trend.Down => (ShapeChange.Rarer, "Fewer of its requests are slow, or fewer are sent."),
        Trend.Up => (ShapeChange.Commoner, "More of its requests are slow, or more are sent."),
        _ => (otherwise, note),
    };

    private (ShapeChange, string?) Compare(MeasuredShape old, MeasuredShape now)
    {
        var rate = RateOf(old.Requests!.Value, now.Requests!.Value);
        var busier = rate switch { Trend.Up => after, Trend.Down => before, _ => null };
        if (finer is not null && ReferenceEquals(busier, finer) && old.Plan == now.Plan)
        {
            return (ShapeChange.Unclear, "A different slowms would explain the difference.");
        }

        if (Math.Min(old.Requests.Value, now.Requests.Value) < LeastRequests)
        {
            return ByRate(rate, ShapeChange.Unclear, $"It takes {LeastRequests} requests in each log to tell.");
        }

        var time = TrendOf(old.Time, now.Time, LeastMs);
        var examined = TrendOf(old.Examined, now.Examined, LeastExamined);
        var isSameWork = old.Plan == now.Plan
            && examined == Trend.Level
            && (old.Examined, now.Examined) is (not null, not null);
        if (isSameWork && time is Trend.Up or Trend.Down)
        {
            const string Load = "It does the same work by the same plan, so the cause may be the server's load.";
            return Math.Abs(now.Time!.Mean - old.Time!.Mean) < LeastMsForSameWork
                ? ByRate(rate, ShapeChange.Unclear, Load)
                : (time == Trend.Up ? ShapeChange.Worse : ShapeChange.Better, Load);
        }

        var ofData = old.Plan is not null && old.Plan == now.Plan && examined is Trend.Up or Trend.Down
            ? "Its plan is the same, so the cause may lie in the data, in the requests' values or in a join."
            : null;
        return (time, examined) switch
        {
            // Once a query is quick, only the few requests that were held up are still logged.
            (Trend.Up, Trend.Down) when rate == Trend.Down =>
                (ShapeChange.Better, "It examines less and is logged less often, though those requests took longer."),
            (Trend.Up, Trend.Down) => (ShapeChange.Unclear, "It examines less, but takes longer."),
            (Trend.Down, Trend.Up) => (ShapeChange.Unclear, "It takes less time, but examines more."),
            (Trend.Down, _) => (ShapeChange.Better, ofData),
            (Trend.Up, _) => (ShapeChange.Worse, ofData),
            (_, Trend.Down) => (ShapeChange.Better, "It examines less. Its time shows no clear change."),
            (_, Trend.Up) => (ShapeChange.Worse, "It examines more. Its time shows no clear change."),
            (Trend.Level, Trend.Level) => ByRate(rate, ShapeChange.Same, null),
            _ => ByRate(rate, ShapeChange.Unclear, "Its requests differ too much among themselves to tell."),
        };
    }

    /// <summary>Whether the rate has doubled or halved, by more than chance would move such counts.</summary>
    private Trend RateOf(long old, long now)
    {
        if (!before.HasRates || !after.HasRates)
        {
            return Trend.Level;
        }

        // Each count is weighed by the other log's length. The root of a Poisson count has a deviation of a half.
        var share = after.Span / (before.Span + after.Span);
        var (earlier, later) = (old * share, now * (1 - share));
        var deviations = 2 * Math.Abs(Math.Sqrt(later) - Math.Sqrt(earlier));
        if (deviations < 3 || Math.Max(earlier, later) < 2 * Math.Min(earlier, later))
        {
            return Trend.Level;
        }

        return later > earlier ? Trend.Up : Trend.Down;
    }
}
