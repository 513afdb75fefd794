namespace SchemaBench.Studies.Portfolio;

internal sealed record ReportRequest(string Region, DateRange Period);

/// <summary>The requests of each window. There are none for a window that the history is too short for.</summary>
internal static class ReportRequests
{
    /// <summary>One for each region, going back in time from the latest period.</summary>
    public static IEnumerable<ReportRequest> Typical(Market market, string window) =>
        Periods(market.History, window).Reverse().ToList() is { Count: > 0 } periods
            ? Market.Regions.Select((region, i) => new ReportRequest(region, periods[i % periods.Count]))
            : [];

    public static IEnumerable<ReportRequest> Allowed(Market market, string window) =>
        from period in Periods(market.History, window)
        from region in Market.Regions
        select new ReportRequest(region, period);

    public static IEnumerable<ReportRequest> Edges(Market market, string window)
    {
        var (first, end) = (market.History.Start, market.History.End);
        var region = Market.Regions[^1];
        return window switch
        {
            // A region without customers, and a day without trades.
            "day" =>
                [new("NOWHERE", new(end.AddDays(-1), end)), new(Market.TinyRegion, new(first.AddDays(-1), first))],

            // Days, then a month, then days again.
            "month" when first.AddDays(75) <= end => [new(region, new(first.AddDays(20), first.AddDays(75)))],
            _ => [],
        };
    }

    private static IEnumerable<DateRange> Periods(DateRange history, string window) => window switch
    {
        "day" => history.Days().Where(Market.IsTradingDay).Select(day => new DateRange(day, day.AddDays(1))),
        "month" => Whole(history, months: 1),
        "quarter" => Whole(history, months: 3),

        // From the start of the last whole quarter to one of the last days.
        _ => Whole(history, months: 3).TakeLast(1).SelectMany(quarter => history.Days().TakeLast(Market.Regions.Length)
            .Select(last => new DateRange(quarter.Start, last.AddDays(1)))),
    };

    private static IEnumerable<DateRange> Whole(DateRange history, int months) => history.Days()
        .Where(day => day.Day == 1 && (day.Month - 1) % months == 0 && day.AddMonths(months) <= history.End)
        .Select(day => new DateRange(day, day.AddMonths(months)));
}
