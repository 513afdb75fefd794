using System.Globalization;
using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>The ways to read a cell. Each returns null for text that isn't of its kind.</summary>
internal static partial class CellParsers
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly string[] Times =
    [
        "", " H:mm", " H:mm:ss.FFFFFFFK", " H:mmK", " h:mm tt", " h:mm:ss tt", " H:mm:ss.FFFFFFF K", " H:mm:ss 'UTC'",
    ];

    private static readonly string[] PlainDates =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        .. Formats(
            "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "d-MMM-yy", "MMM d yyyy",
            "MMMM d yyyy", "MMM d, yyyy", "MMMM d, yyyy"),
    ];

    private static readonly string[] DayFirst = Formats("d/M/yyyy", "d.M.yyyy", "d-M-yyyy", "d/M/yy", "dd.MM.yy");
    private static readonly string[] MonthFirst = Formats("M/d/yyyy", "M-d-yyyy", "M/d/yy");

    public static bool IsBlank(string cell) =>
        cell is "" or "-" or "null" or "NULL" or "N/A" or "n/a" or "NA" or "#N/A" or "NaN" or @"\N";

    public static BsonValue? Flag(string cell) => bool.TryParse(cell, out var flag) ? BsonBoolean.Create(flag) : null;

    /// <summary>Bare, as Compass writes one, or as <c>ObjectId(…)</c>, as mongoexport does.</summary>
    public static BsonValue? ObjectId(string cell) =>
        MongoDB.Bson.ObjectId.TryParse(Inside("ObjectId", cell), out var id) ? new BsonObjectId(id) : null;

    public static BsonValue? Uuid(string cell) =>
        Guid.TryParse(Inside("UUID", cell), out var id) ? new BsonBinaryData(id, GuidRepresentation.Standard) : null;

    /// <summary>An array or a document in Extended JSON, or a constructor such as <c>ISODate("…")</c>.</summary>
    public static BsonValue? Json(string cell) => cell switch
    {
        "$MinKey" => BsonMinKey.Value,
        "$MaxKey" => BsonMaxKey.Value,

        // mongoexport has written it without quotes, which would be read as a double first.
        _ when Inside("NumberDecimal", cell) is var digits && digits != cell =>
            Decimal128.TryParse(digits, out var exact) ? new BsonDecimal128(exact) : null,
        ['[', .., ']'] or ['{', .., '}'] or [>= 'A' and <= 'Z', .., '"', ')'] =>
            PieceReader.ValueOrNull(cell, ShellDialect.Export),
        _ => null,
    };

    /// <summary>As Go, JavaScript and Python write it.</summary>
    public static BsonValue? Infinity(string cell) => cell switch
    {
        "+Inf" or "Infinity" or "+Infinity" or "inf" => double.PositiveInfinity,
        "-Inf" or "-Infinity" or "-inf" => double.NegativeInfinity,
        _ => default(BsonValue),
    };

    /// <summary>Digits with a leading zero or plus, or too many for 64 bits, are an id and no number.</summary>
    public static BsonValue? Number(string cell, char mark)
    {
        if (Digits(cell, mark) is not { } digits)
        {
            return Infinity(cell);
        }

        if (long.TryParse(digits, NumberStyles.AllowLeadingSign, Invariant, out var whole))
        {
            return new BsonInt64(whole);
        }

        if (!digits.AsSpan().ContainsAny(".eE"))
        {
            return null;
        }

        var number = double.Parse(digits, Invariant);
        return double.IsFinite(number) ? new BsonDouble(number) : null;
    }

    /// <summary>Whether it is a number but for a currency or percent sign.</summary>
    public static bool IsAmount(string cell) =>
        WithoutUnit(cell) is var bare && bare != cell && (Digits(bare, '.') ?? Digits(bare, ',')) is not null;

    public static string WithoutUnit(string cell) => Unit().Replace(cell, "");

    /// <summary>The number without separators of thousands, and with a point for its decimal mark.</summary>
    public static string? Digits(string cell, char mark)
    {
        var pattern = mark == '.' ? PointNumber() : CommaNumber();
        if (!pattern.IsMatch(cell))
        {
            return null;
        }

        if (!cell.AsSpan().TrimStart('-').ContainsAnyExceptInRange('0', '9'))
        {
            return cell;
        }

        var kept = cell.Where(c => c == mark || char.IsAsciiLetterOrDigit(c) || c is '-' or '+' or '−');
        return string.Concat(kept).Replace(mark, '.').Replace('−', '-');
    }

    /// <summary>A time without an offset is UTC.</summary>
    public static BsonValue? Date(string cell, bool dayFirst)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowInnerWhite;
        var isPlain = cell.Length is <= 10 or > 60 || cell is { Length: <= 28 } and [.., 'Z'];
        cell = isPlain ? cell : WithPlainTime(cell);
        var startsWithDayOrMonth = cell is [_, '/' or '.' or '-', >= '0' and <= '9', ..]
            or [_, _, '/' or '.' or '-', >= '0' and <= '9', ..];
        var ordered = dayFirst ? DayFirst : MonthFirst;
        var formats = startsWithDayOrMonth ? ordered : PlainDates;
        return cell.Length is >= 6 and <= 40 && DateTime.TryParseExact(cell, formats, Invariant, Styles, out var time)
            ? new BsonDateTime(time)
            : null;
    }

    /// <summary>What is in the constructor's brackets, without quotes; the cell itself if it is no such call.</summary>
    private static string Inside(string constructor, string cell) =>
        cell.EndsWith(')') && cell.StartsWith(constructor + "(", StringComparison.Ordinal)
            ? cell[(constructor.Length + 1)..^1].Trim('"', '\'')
            : cell;

    /// <summary>PostgreSQL writes an offset as +00, and Go adds nanoseconds and a zone's name.</summary>
    private static string WithPlainTime(string cell) => TimeEnd().Replace(cell, end =>
    {
        var (time, hours, minutes) = (end.Groups["time"], end.Groups["hours"], end.Groups["minutes"]);
        return hours.Success ? $"{time}{hours}:{minutes.Value.PadLeft(2, '0')}" : time.Value;
    });

    [GeneratedRegex(
        @"(?<time>[0-9]:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,7})?)?)((?<=\.[0-9]{7})[0-9]+)?"
        + @"( ?(?<hours>[-+][0-9]{2})(:?(?<minutes>[0-9]{2}))?( [A-Z]{3,5})?|Z| ?UTC| ?GMT)?\z")]
    private static partial Regex TimeEnd();

    private static string[] Formats(params string[] dates) =>
        [.. dates.SelectMany(date => Times.Select(time => date + time))];

    [GeneratedRegex(
        @"^[-−]?(0|[1-9][0-9]*|[1-9][0-9]{0,2}([,'’ \u00A0\u202F][0-9]{3})+|(?=\.[0-9]))"
        + @"(\.[0-9]+([eE][-+]?[0-9]{1,3})?|[eE][-+][0-9]{1,3})?\z")]
    private static partial Regex PointNumber();

    [GeneratedRegex(
        @"^[-−]?(0|[1-9][0-9]*|[1-9][0-9]{0,2}([.'’ \u00A0\u202F][0-9]{3})+)"
        + @"(,[0-9]+([eE][-+]?[0-9]{1,3})?|[eE][-+][0-9]{1,3})?\z")]
    private static partial Regex CommaNumber();

    [GeneratedRegex(@"(?<=^[-−]?)\p{Sc}\s?|\s?[\p{Sc}%]\z")]
    private static partial Regex Unit();
}
