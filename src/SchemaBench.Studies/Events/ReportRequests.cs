namespace SchemaBench.Studies.Events;

/// <summary>A user's totals up to but not including a day.</summary>
internal sealed record ReportRequest(int User, DateOnly Day)
{
    private static readonly int[] Years = [1, 3, 5, 7, 10];

    public string Key() => Digits.OfUser(User);

    /// <summary>The five periods, shortest first. A year before 29 February is 28 February.</summary>
    public DateRange[] Periods() => Array.ConvertAll(Years, years => new DateRange(Day.AddYears(-years), Day));
}

internal static class ReportRequests
{
    /// <summary>So many that a load reads all over the data, and a small cache can't hold what it needs.</summary>
    private const int Rotation = 1000;

    private const int Busiest = 1;

    /// <summary>
    /// Uniformly drawn users, on days in 2020. The first is never one of the busy few.
    /// </summary>
    public static IEnumerable<ReportRequest> Typical(EventLog log) =>
        from number in Enumerable.Range(0, Rotation)
        let random = log.RandomForReport(number)
        let user = number == 0 ? log.Users : 1 + random.Next(log.Users)
        select new ReportRequest(user, EventLog.History.End.AddDays(random.Next(366)));

    /// <summary>The busiest user has events on most days, so a period that is a day off gives other totals.</summary>
    public static IEnumerable<ReportRequest> Edges(EventLog log) =>
    [
        // The first and the last day of a year, and of a quarter within one.
        new(Busiest, new(2020, 1, 1)),
        new(Busiest, new(2018, 12, 31)),
        new(Busiest, new(2019, 7, 1)),
        new(Busiest, new(2019, 6, 30)),

        // 29 February as the end, with and without events on it, and as the last day that counts.
        new(Busiest, new(2020, 2, 29)),
        new(Busiest, new(2016, 2, 29)),
        new(Busiest, new(2016, 3, 1)),

        // No events yet, and no events ever.
        new(Busiest, EventLog.History.Start),
        new(log.Users + 1, new(2020, 6, 15)),
    ];

    /// <summary>Any user on any day of 2020.</summary>
    public static IEnumerable<ReportRequest> Allowed(EventLog log) =>
        from user in Enumerable.Range(1, log.Users)
        from day in Enumerable.Range(0, 366)
        select new ReportRequest(user, EventLog.History.End.AddDays(day));

    /// <summary>Reports on the first and last writes. Unlike the audit, they read the buckets' totals.</summary>
    public static IEnumerable<ReportRequest> After(IReadOnlyList<Event[]> batches) =>
        from batch in batches.Take(1).Concat(batches.TakeLast(1))
        let last = batch[^1]
        from request in new ReportRequest[] { new(last.User, last.Day.AddDays(1)), new(Busiest, last.Day.AddYears(2)) }
        select request;
}
