using System.Globalization;
using System.Text.RegularExpressions;
using Acornima.Ast;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Builds the values of the shells' constructors, such as <c>ISODate("…")</c> and <c>Long('5')</c>.</summary>
internal static partial class ShellConstructors
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly string[] Known =
    [
        "ISODate", "Date", "ObjectId", "NumberLong", "Long", "NumberInt", "Int32", "Double", "NumberDecimal",
        "Decimal128", "UUID", "BinData", "HexData", "Binary.createFromBase64", "Binary.createFromHexString",
        "Timestamp", "RegExp", "BSONRegExp", "MinKey", "MaxKey", "DBRef",
    ];

    public static BsonValue Build(Expression callee, BsonValue[] arguments, ShellDialect dialect = ShellDialect.Data)
    {
        var name = callee switch
        {
            Identifier plain => plain.Name,
            MemberExpression { Object: Identifier owner } member => $"{owner.Name}.{ShellReader.MemberName(member)}",
            _ => throw new ShellSyntaxException("Nothing is evaluated here. Write the value itself.", callee),
        };
        if (dialect != ShellDialect.Export && arguments.Any(argument => argument is BsonJavaScript))
        {
            throw new ShellSyntaxException($"A parameter has its type already: leave {name}() out.", callee);
        }

        try
        {
            return Build(name, arguments)
                ?? BinaryConstructors.Build(name, arguments)
                ?? (dialect == ShellDialect.Export ? Code(name, arguments) : null)
                ?? (dialect == ShellDialect.Output ? PythonConstructors.Build(name, arguments) : null)
                ?? throw new ShellSyntaxException(WhyUnknown(name), callee);
        }
        catch (Exception error) when (ExtendedJson.IsBadValue(error))
        {
            throw new ShellSyntaxException(
                $"{name}() can't take {string.Join(", ", arguments.Select(ShellWriter.Brief))}.",
                callee);
        }
    }

    /// <summary>An ISO 8601 date or time; one without an offset is UTC.</summary>
    public static BsonDateTime ParseDate(string text)
    {
        // .NET has only the years 1 to 9999, but the calendar repeats every 400 years.
        const long CycleMilliseconds = 146_097L * 86_400_000;
        if (text is ['+' or '-' or '0', ..] && LeadingYear().Match(text) is { Success: true } far)
        {
            var (cycles, year) = Math.DivRem(int.Parse(far.Value, Invariant), 400);
            var near = ParseDate($"{2000 + year}{text[far.Length..]}");
            return new BsonDateTime(near.MillisecondsSinceEpoch + ((cycles - 5) * CycleMilliseconds));
        }

        return text.Length >= 10 && text[4] == '-'
            ? new(DateTimeOffset.Parse(text, Invariant, DateTimeStyles.AssumeUniversal).ToUnixTimeMilliseconds())
            : throw new FormatException("Not an ISO 8601 date.");
    }

    /// <summary>Without its fraction. A number that doesn't fit is refused, and not wrapped around.</summary>
    public static long Whole(BsonValue number) => number switch
    {
        BsonString digits => long.Parse(digits.Value, Invariant),
        BsonDouble fraction => checked((long)fraction.Value),
        _ => number.ToInt64(),
    };

    /// <summary>The library's own conversion from a double would turn -0.0 into 0.0.</summary>
    public static BsonDouble Double(BsonValue number) =>
        new(number.IsString ? double.Parse(number.AsString, NumberStyles.Float, Invariant) : number.ToDouble());

    public static BsonTimestamp Timestamp(BsonValue seconds, BsonValue count) =>
        new((int)Whole(seconds), (int)Whole(count));

    private static string WhyUnknown(string name) => name switch
    {
        "DBPointer" => ExtendedJson.NoDbPointer,
        _ when Known.Contains(name) => $"{name}() needs its value spelled out, so that it is the same in every run.",
        _ => Names.Unknown("constructor", name, Known),
    };

    private static BsonValue? Build(string name, BsonValue[] arguments) =>
        (name, arguments) switch
        {
            ("ISODate" or "Date", [BsonString text]) => ParseDate(text.Value),
            ("ISODate" or "Date", [{ IsNumeric: true } millis]) => new BsonDateTime(Whole(millis)),
            ("ObjectId" or "ObjectId.createFromHexString", [BsonString hex]) => ObjectId.Parse(hex.Value),
            ("NumberLong" or "Long" or "Long.fromString" or "Long.fromNumber", [var n]) => Whole(n),
            ("Long", [BsonString n, BsonBoolean]) => Whole(n),
            ("NumberInt" or "Int32", [var n]) => checked((int)Whole(n)),
            ("Double", [var n]) => Double(n),
            ("NumberDecimal" or "Decimal128" or "Decimal128.fromString", [var n]) =>
                n.IsString ? Decimal128.Parse(n.AsString) : n.ToDecimal128(),
            ("Timestamp", [var seconds, var count]) => Timestamp(seconds, count),
            ("Timestamp", [BsonDocument parts]) => Timestamp(parts["t"], parts["i"]),
            ("RegExp" or "BSONRegExp", [BsonString pattern, .. var flags]) =>
                new BsonRegularExpression(pattern.Value, flags.FirstOrDefault("").AsString),
            ("DBRef", [BsonString collection, var id, .. var rest]) => Reference(collection, id, rest),
            ("BSONSymbol" or "Symbol", [BsonString text]) => BsonSymbol.Create(text.Value),
            ("MinKey", []) => BsonMinKey.Value,
            ("MaxKey", []) => BsonMaxKey.Value,
            _ => null,
        };

    /// <summary>Only for stored data: in a statement, BSON's type for code stands for a parameter.</summary>
    private static BsonJavaScript? Code(string name, BsonValue[] arguments) => (name, arguments) switch
    {
        ("Code", [BsonString code]) => new BsonJavaScript(code.Value),
        ("Code", [BsonString code, BsonDocument scope]) => new BsonJavaScriptWithScope(code.Value, scope),
        _ => null,
    };

    /// <summary>After the id may come a database, and then a document of further fields.</summary>
    private static BsonDocument Reference(BsonString collection, BsonValue id, BsonValue[] rest) =>
        new BsonDocument { ["$ref"] = collection, ["$id"] = id }
            .Add("$db", () => rest[0], rest is [BsonString { Value.Length: > 0 }, ..])
            .AddRange(rest.OfType<BsonDocument>().SelectMany(fields => fields));

    [GeneratedRegex(@"^(?:[-+][0-9]{6}|0000)(?=-)")]
    private static partial Regex LeadingYear();
}
