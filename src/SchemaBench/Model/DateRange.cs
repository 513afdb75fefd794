using System.Globalization;

namespace SchemaBench;

/// <summary>
/// Whole UTC days, from <see cref="Start"/> up to but not including <see cref="End"/>. It may be empty.
/// </summary>
public sealed record DateRange
{
    /// <summary>The end may equal the start, but not come before it.</summary>
    public DateRange(DateOnly start, DateOnly end)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        (Start, End) = (start, end);
    }

    /// <summary>The first day.</summary>
    public DateOnly Start { get; }

    /// <summary>The day after the last.</summary>
    public DateOnly End { get; }

    /// <summary>The midnight at which it starts, for <c>$gte</c>.</summary>
    public DateTime StartUtc => Start.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

    /// <summary>The midnight at which it ends, for <c>$lt</c>.</summary>
    public DateTime EndUtc => End.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);

    /// <summary>True for the start, and false for the end.</summary>
    public bool Contains(DateOnly day) => day >= Start && day < End;

    /// <summary>Each of its days, in order.</summary>
    public IEnumerable<DateOnly> Days() => Enumerable.Range(0, End.DayNumber - Start.DayNumber).Select(Start.AddDays);

    /// <summary>Such as <c>[2025-01-01, 2025-02-01)</c>, in any culture.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"[{Start:O}, {End:O})");
}
