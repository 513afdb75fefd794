namespace SchemaBench.Studies.ApiMonitor.Designs;

/// <summary>A period as its edge days, which may be partial, and the fewest rollups for the days between.</summary>
internal sealed record RollupCover(IReadOnlyList<DateOnly> EdgeDays, IReadOnlyList<string> Tags)
{
    /// <summary>A period that starts today has one edge day, which must not be counted twice.</summary>
    public static RollupCover Of(DateOnly first, DateOnly today) =>
        first >= today ? new([first], []) : new([first, today], [.. WholeDays(first.AddDays(1), today)]);

    /// <summary>Such as <c>2022</c>, <c>2022-3</c> or <c>2022-3-5</c>.</summary>
    public static string Tag(int year, int? month = null, int? day = null) =>
        month is null ? $"{year}" : day is null ? $"{year}-{month}" : $"{year}-{month}-{day}";

    private static IEnumerable<string> WholeDays(DateOnly day, DateOnly end)
    {
        while (day < end)
        {
            (var tag, day) = day.DayOfYear == 1 && day.Year < end.Year ? (Tag(day.Year), day.AddYears(1))
                : day.Day == 1 && day.AddMonths(1) <= end ? (Tag(day.Year, day.Month), day.AddMonths(1))
                : (Tag(day.Year, day.Month, day.Day), day.AddDays(1));
            yield return tag;
        }
    }
}
