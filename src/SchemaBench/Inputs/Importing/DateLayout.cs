using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>A date's layout in one of mongoimport's three notations. Each becomes a regular expression.</summary>
internal sealed class DateLayout
{
    private const string Year = "(?<year>[0-9]{4})";
    private const string ShortYear = "(?<shortYear>[0-9]{2})";
    private const string MonthName = "(?<monthName>[a-z]{3,9})";
    private const string ShortMonthName = "(?<monthName>[a-z]{3})";
    private const string Weekday = "(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*";
    private const string Fraction = "(?:[.,](?<fraction>[0-9]+))?";
    private const string Half = "(?<half>[ap]m)";
    private const string Zone = "(?<zone>[a-z]{1,5})";
    private const string Offset = "(?:z|(?<sign>[-+])(?<offsetHours>[0-9]{2})(?::?(?<offsetMinutes>[0-5][0-9]))?)";
    private static readonly string Month = Digits("month");
    private static readonly string Day = Digits("day");
    private static readonly string Hour = Digits("hour");
    private static readonly string Minute = Digits("minute");

    /// <summary>As in Go, a fraction may follow the seconds whether or not the layout has one.</summary>
    private static readonly string Second = Digits("second") + Fraction;

    private readonly Regex pattern;

    /// <param name="layout">As the header has it.</param>
    /// <param name="tokens">How each is spelled, and what it matches. The first that fits is taken.</param>
    private DateLayout(string layout, params (string Spelling, string Matches)[] tokens)
    {
        var any = string.Join('|', tokens.Select((token, i) => $"(?<t{i}>{token.Spelling})"));
        var text = new StringBuilder();
        foreach (Match part in Regex.Matches(layout, $"{any}|'(?<quoted>[^']+)'|\"(?<quoted>[^\"]+)\"|(?<quoted>.)"))
        {
            var found = Enumerable.Range(0, tokens.Length).FirstOrDefault(i => part.Groups[$"t{i}"].Success, -1);
            var literal = part.Value == " " ? " *" : Regex.Escape(part.Groups["quoted"].Value);
            text.Append("(?>").Append(found >= 0 ? tokens[found].Matches : literal).Append(')');
        }

        pattern = new Regex($@"^{text}\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    /// <summary>Go shows a layout by example: how it would write 2 January 2006, 15:04:05, at -07:00.</summary>
    public static DateLayout Go(string layout) => new(
        layout,
        ("January", MonthName),
        ("Jan(?![a-z])", ShortMonthName),
        ("Monday|Mon(?![a-z])", Weekday),
        ("MST", Zone),
        ("2006", Year),
        ("[-Z]07(:?00)?", Offset),
        ("[.,](0+|9+)(?![0-9])", Fraction),
        ("002|__2", " *(?<dayOfYear>[0-9]{1,3})"),
        ("_2(?!006)", " ?" + Day),
        ("06", ShortYear),
        ("15|0?3", Hour),
        ("0?1", Month),
        ("0?2", Day),
        ("0?4", Minute),
        ("0?5", Second),
        ("PM|pm", Half));

    public static DateLayout SqlServer(string layout) => new(
        layout,
        ("yyyy?", Year),
        ("yy", ShortYear),
        ("MMMM", MonthName),
        ("MMM", ShortMonthName),
        ("MM?", Month),
        ("dddd?", Weekday),
        ("dd?", Day),
        ("HH?|hh?", Hour),
        ("mm?", Minute),
        ("ss?", Second),
        ("[.,](f+|F+|0+|9+)", Fraction),
        ("tt", Half),
        ("zzz?|K", Offset));

    public static DateLayout Oracle(string layout) => new(
        layout.ToUpperInvariant(),
        ("YYYY|RRRR", Year),
        ("YY|RR", ShortYear),
        ("MONTH", MonthName),
        ("MON", ShortMonthName),
        ("MM", Month),
        ("DAY|DY", Weekday),
        ("DD", Day),
        ("HH(12|24)?", Hour),
        ("MI", Minute),
        ("SS", Second),
        ("[.,](FF[1-9]?|0+|9+)", Fraction),
        ("AM|PM", Half),
        ("TZH(:?TZM)?", Offset),
        ("TZD", Zone));

    /// <summary>
    /// Null if the cell doesn't fit. A time without an offset is UTC, so one with only a zone's name must be UTC too:
    /// a name such as CST stands for several offsets.
    /// </summary>
    public BsonValue? Read(string cell)
    {
        var match = pattern.Match(cell);
        string Text(string name) => match.Groups[name].Value.ToUpperInvariant();
        int? Number(string name) => Text(name) is "" ? null : int.Parse(Text(name), CultureInfo.InvariantCulture);
        var hour = Number("hour") ?? 0;
        if (!match.Success
            || (Text("zone") is not ("" or "Z" or "UTC" or "GMT") && Text("sign") == "")
            || (Text("half") != "" && hour > 12))
        {
            return null;
        }

        // Go's rule for two digits: 69 to 99 are of the last century.
        var year = Number("year") ?? (Number("shortYear") is { } two ? two + (two >= 69 ? 1900 : 2000) : 1);
        var month = Text("monthName") is "" ? Number("month") ?? 1 : MonthCalled(Text("monthName"));
        hour = Text("half") is "" ? hour : (hour % 12) + (Text("half") == "PM" ? 12 : 0);
        var millisecond = int.Parse(Text("fraction").PadRight(3, '0')[..3], CultureInfo.InvariantCulture);
        var offset = ((Number("offsetHours") ?? 0) * 60) + (Number("offsetMinutes") ?? 0);
        try
        {
            var day = new DateOnly(year, month, Number("day") ?? 1).AddDays((Number("dayOfYear") ?? 1) - 1);
            var clock = new TimeOnly(hour, Number("minute") ?? 0, Number("second") ?? 0, millisecond);
            var time = day.ToDateTime(clock, DateTimeKind.Utc).AddMinutes(Text("sign") == "-" ? offset : -offset);
            return day.Year == year ? new BsonDateTime(time) : null;
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static string Digits(string name) => $"(?<{name}>[0-9]{{1,2}})";

    /// <summary>0 if it is no month's name.</summary>
    private static int MonthCalled(string name) => 1 + Array.FindIndex(
        CultureInfo.InvariantCulture.DateTimeFormat.MonthNames,
        month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));
}
