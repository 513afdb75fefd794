using System.Globalization;
using Acornima.Ast;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Builds the values of the shells' constructors, such as <c>ISODate("…")</c> and <c>Long('5')</c>.</summary>
internal static class ShellConstructors
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly string[] Known =
    [
        "ISODate", "Date", "ObjectId", "NumberLong", "Long", "NumberInt", "Int32", "Double", "NumberDecimal",
        "Decimal128", "UUID", "BinData", "HexData", "Binary.createFromBase64", "Binary.createFromHexString",
        "Timestamp", "RegExp", "BSONRegExp", "MinKey", "MaxKey",
    ];

    public static BsonValue Build(Expression callee, BsonValue[] arguments)
    {
        var name = callee switch
        {
            Identifier plain => plain.Name,
            MemberExpression { Object: Identifier owner } member => $"{owner.Name}.{ShellReader.MemberName(member)}",
            _ => throw new ShellSyntaxException("Nothing is evaluated here. Write the value itself.", callee),
        };
        if (arguments.Any(argument => argument is BsonJavaScript))
        {
            throw new ShellSyntaxException($"A parameter has its type already: leave {name}() out.", callee);
        }

        try
        {
            if (Build(name, arguments) is { } value)
            {
                return value;
            }

            var problem = Known.Contains(name)
                ? $"{name}() needs its value spelled out, so that it is the same in every run."
                : Names.Unknown("constructor", name, Known);
            throw new ShellSyntaxException(problem, callee);
        }
        catch (Exception error) when (ExtendedJson.IsBadValue(error))
        {
            throw new ShellSyntaxException(
                $"{name}() can't take {string.Join(", ", arguments.Select(a => a.ToJson()))}.",
                callee);
        }
    }

    /// <summary>An ISO 8601 date or time; one without an offset is UTC.</summary>
    public static BsonDateTime ParseDate(string text) =>
        text.Length >= 10 && text[4] == '-'
            ? new BsonDateTime(DateTimeOffset.Parse(text, Invariant, DateTimeStyles.AssumeUniversal).UtcDateTime)
            : throw new FormatException("Not an ISO 8601 date.");

    private static BsonValue? Build(string name, BsonValue[] arguments) =>
        (name, arguments) switch
        {
            ("ISODate" or "Date", [BsonString text]) => ParseDate(text.Value),
            ("ISODate" or "Date", [{ IsNumeric: true } millis]) => new BsonDateTime(millis.ToInt64()),
            ("ObjectId", [BsonString hex]) => ObjectId.Parse(hex.Value),
            ("NumberLong" or "Long", [var n]) => n.IsString ? long.Parse(n.AsString, Invariant) : n.ToInt64(),
            ("NumberInt" or "Int32", [var n]) => n.IsString ? int.Parse(n.AsString, Invariant) : n.ToInt32(),
            ("Double", [var n]) => n.IsString ? double.Parse(n.AsString, Invariant) : n.ToDouble(),
            ("NumberDecimal" or "Decimal128", [var n]) => n.IsString ? Decimal128.Parse(n.AsString) : n.ToDecimal128(),
            ("UUID", [BsonString text]) => new BsonBinaryData(Guid.Parse(text.Value), GuidRepresentation.Standard),
            ("BinData", [var type, BsonString data]) => Binary(Convert.FromBase64String(data.Value), type),
            ("HexData", [var type, BsonString data]) => Binary(Convert.FromHexString(data.Value), type),
            ("Binary.createFromBase64", [BsonString data, .. var type]) =>
                Binary(Convert.FromBase64String(data.Value), type.FirstOrDefault(0)),
            ("Binary.createFromHexString", [BsonString data, .. var type]) =>
                Binary(Convert.FromHexString(data.Value), type.FirstOrDefault(0)),

            // Early mongosh prints Binary(Buffer.from("00ff", "hex"), 0).
            ("Buffer.from", [BsonString data, BsonString { Value: "hex" }]) => Convert.FromHexString(data.Value),
            ("Binary", [BsonBinaryData data, .. var type]) => Binary(data.Bytes, type.FirstOrDefault(0)),
            ("Timestamp", [var seconds, var count]) => new BsonTimestamp((int)seconds.ToInt64(), (int)count.ToInt64()),
            ("Timestamp", [BsonDocument parts]) =>
                new BsonTimestamp((int)parts["t"].ToInt64(), (int)parts["i"].ToInt64()),
            ("RegExp" or "BSONRegExp", [BsonString pattern, .. var flags]) =>
                new BsonRegularExpression(pattern.Value, flags.FirstOrDefault("").AsString),
            ("MinKey", []) => BsonMinKey.Value,
            ("MaxKey", []) => BsonMaxKey.Value,
            _ => null,
        };

    private static BsonBinaryData Binary(byte[] bytes, BsonValue type) => new(bytes, (BsonBinarySubType)type.ToInt32());
}
