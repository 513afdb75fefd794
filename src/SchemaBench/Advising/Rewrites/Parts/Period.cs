using System.Globalization;
using MongoDB.Bson;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>The dates that give a <see cref="DatePart"/> some value.</summary>
/// <param name="Start">An expression for the first.</param>
/// <param name="End">An expression for the first one after them.</param>
/// <param name="IsExact">If not, the value may be one that no date gives, so its test must stay.</param>
internal sealed record Period(BsonValue Start, BsonValue End, bool IsExact)
{
    private static readonly string[] Units = ["year", "month", "day"];

    private static readonly string[] Formats = ["%Y", "%Y-%m", "%Y-%m-%d"];

    /// <param name="year">The expression for the year.</param>
    /// <param name="values">The year, then perhaps the month, then perhaps the day.</param>
    public static Period OfParts(DatePart year, BsonValue[] values)
    {
        if (year.Zone is null && values.All(value => value.IsInt32)
            && Parse([.. values.Select(v => $"{v}")]) is { } day)
        {
            return Fixed(day, Units[values.Length - 1]);
        }

        BsonDocument Date(IEnumerable<BsonValue> parts) => Doc(
            "$dateFromParts", year.InZone(new(Units.Zip(parts, (unit, part) => new BsonElement(unit, part)))));
        var next = values[^1] is BsonInt32 last ? last.Value + 1 : (BsonValue)Call("$add", values[^1], 1);
        return new(Date(values), Date([.. values[..^1], next]), values.Length == 1 && year.Zone is null);
    }

    public static Period? OfText(DatePart part, BsonValue value)
    {
        var size = Array.IndexOf(Formats, part.Options.Text("format"));
        if (size < 0)
        {
            return null;
        }

        var rest = "-01-01"[(3 * size)..];
        if (part.Zone is null && value is BsonString text)
        {
            return Parse(text.Value.Split('-')) is { } day && $"{day:O}"[..10] == text.Value + rest
                ? Fixed(day, Units[size])
                : null;
        }

        var whole = Doc("dateString", rest == "" ? value : Call("$concat", value, rest));
        return Around(part, Doc("$dateFromString", part.InZone(whole).Add("onError", BsonNull.Value)), Units[size]);
    }

    public static Period? OfTruncated(DatePart part, BsonValue value)
    {
        if (part.Options.Text("unit") is not { } unit)
        {
            return null;
        }

        var size = Array.IndexOf(Units, unit);
        return part.Zone is null && size >= 0 && value is BsonDateTime { IsValidDateTime: true } time
            && time.ToUniversalTime() is var date
            && Parse($"{date:O}"[..10].Split('-')[..(size + 1)]) == date
            ? Fixed(date, unit)
            : Around(part, value, unit);
    }

    private static Period Around(DatePart part, BsonValue start, string unit) =>
        new(start, Doc("$dateAdd", part.InZone(Doc("startDate", start).Add("unit", unit).Add("amount", 1))), false);

    private static Period Fixed(DateTime start, string unit) => new(
        start, unit == "year" ? start.AddYears(1) : unit == "month" ? start.AddMonths(1) : start.AddDays(1), true);

    private static DateTime? Parse(string[] parts) => DateTime.TryParseExact(
        string.Join('-', parts.Concat(["1", "1"]).Take(3)),
        "yyyy-M-d",
        CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
        out var date) && date.Year < 9999 ? date : null;
}
