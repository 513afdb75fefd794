using System.Text;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Builds the values that PyMongo prints as calls, such as <c>datetime.datetime(2025, 3, 1)</c>.</summary>
internal static class PythonConstructors
{
    /// <summary>Null if it is none of them. A time's zone is ignored, so these values must not be stored.</summary>
    public static BsonValue? Build(string name, BsonValue[] arguments) => (name, arguments) switch
    {
        ("Int64", [{ IsNumeric: true } number]) => number.ToInt64(),
        ("DatetimeMS", [{ IsNumeric: true } millis]) => new BsonDateTime(millis.ToInt64()),
        ("datetime.datetime", _) => Time([.. arguments.TakeWhile(part => part.IsInt32).Select(part => part.AsInt32)]),
        ("bytes", [BsonString bytes]) => Encoding.Latin1.GetBytes(bytes.Value),
        ("Regex" or "re.compile", [BsonString pattern, .. var flags]) =>
            new BsonRegularExpression(pattern.Value, Flags(flags.FirstOrDefault(0))),
        ("SON" or "OrderedDict", [BsonDocument fields]) => fields,
        ("SON" or "OrderedDict", [BsonArray pairs]) =>
            new BsonDocument(pairs.Select(pair => new BsonElement(pair[0].AsString, pair[1]))),
        _ => null,
    };

    private static BsonDateTime Time(int[] parts) => new(
        new DateTime(parts.ElementAt(0), parts.ElementAt(1), parts.ElementAt(2), 0, 0, 0, DateTimeKind.Utc)
        + new TimeSpan(parts.ElementAtOrDefault(3), parts.ElementAtOrDefault(4), parts.ElementAtOrDefault(5))
        + TimeSpan.FromMicroseconds(parts.ElementAtOrDefault(6)));

    /// <summary>From letters, or from the bits of Python's <c>re</c> module.</summary>
    private static string Flags(BsonValue flags)
    {
        (int Bit, char Letter)[] known = [(2, 'i'), (8, 'm'), (16, 's'), (64, 'x')];
        return flags.IsString
            ? flags.AsString
            : string.Concat(known.Where(flag => (flags.AsInt32 & flag.Bit) != 0).Select(flag => flag.Letter));
    }
}
