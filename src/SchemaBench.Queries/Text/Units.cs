using System.Globalization;

namespace SchemaBench;

/// <summary>Figures as people read them, the same in every culture. What is unknown is a dash.</summary>
internal static class Units
{
    public const string Unknown = "-";

    public static string Count(double? count) => count?.ToString("N0", CultureInfo.InvariantCulture) ?? Unknown;

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>An average of counts: whole, unless it is so small that its fraction matters.</summary>
    public static string Mean(double? mean) =>
        mean < 10 ? mean.Value.ToString("0.##", CultureInfo.InvariantCulture) : Count(mean);

    public static string Time(double? nanoseconds) => Scaled(nanoseconds, 1000, "ns", "µs", "ms", "s");

    public static string Milliseconds(double? milliseconds) => Time(milliseconds * 1e6);

    public static string Span(TimeSpan span) => span switch
    {
        { TotalDays: >= 2 } => Count((long)Math.Round(span.TotalDays), "day"),
        { TotalHours: >= 2 } => Count((long)Math.Round(span.TotalHours), "hour"),
        { TotalMinutes: >= 2 } => Count((long)Math.Round(span.TotalMinutes), "minute"),
        { TotalSeconds: >= 1 } => Count((long)Math.Round(span.TotalSeconds), "second"),
        _ => "less than a second",
    };

    /// <summary>A KB is 1,024 bytes, as in BenchmarkDotNet.</summary>
    public static string Bytes(double? bytes) =>
        bytes < 1000 ? $"{Count(bytes)} B" : Scaled(bytes, 1024, "B", "KB", "MB", "GB", "TB");

    public static string Ratio(double? ratio) =>
        ratio is { } known && double.IsFinite(known) ? Number(known) + "x" : Unknown;

    /// <summary>Three significant digits, or all the whole ones.</summary>
    public static string Number(double? number) =>
        number?.ToString(
            Math.Abs(number.Value) switch
            {
                0 or >= 99.95 => "N0",
                >= 9.995 => "F1",
                >= 0.1 => "F2",
                >= 0.001 => "0.0##",
                _ => "0.0#####",
            },
            CultureInfo.InvariantCulture)
        ?? Unknown;

    private static string Scaled(double? amount, double step, params string[] units)
    {
        if (amount is not { } value)
        {
            return Unknown;
        }

        var unit = 0;
        for (; value >= 999.5 && unit < units.Length - 1; unit++)
        {
            value /= step;
        }

        return $"{Number(value)} {units[unit]}";
    }
}
