using System.Globalization;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;

namespace SchemaBench;

/// <summary>Turns wrappers such as <c>{ "$numberLong": "5" }</c> into the values that they stand for.</summary>
internal static class ExtendedJson
{
    public const string NoDbPointer =
        "MongoDB's .NET driver can't hold the deprecated type dbPointer. Leave that field out, or make it a DBRef.";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>The document itself if it is no wrapper; null if it is a malformed one.</summary>
    public static BsonValue? Unwrap(BsonDocument document, ShellDialect dialect = ShellDialect.Data)
    {
        if (document.ElementCount == 0 || !document.GetElement(0).Name.StartsWith('$'))
        {
            return document;
        }

        try
        {
            var value = Common(document);
            return dialect == ShellDialect.Export && ReferenceEquals(value, document) ? Stored(document) : value;
        }
        catch (Exception error) when (IsBadValue(error))
        {
            return null;
        }
    }

    /// <summary>For a document that <see cref="Unwrap"/> refused.</summary>
    public static string WhyRefused(BsonDocument document) =>
        document.Contains("$dbPointer") ? NoDbPointer : "This is not a valid value of extended JSON.";

    /// <summary>Whether the exception is one by which the BSON library or .NET refuses a value.</summary>
    public static bool IsBadValue(Exception error) => error is FormatException or OverflowException
        or ArgumentException or InvalidCastException or NotSupportedException or KeyNotFoundException
        or InvalidOperationException or BsonException or EndOfStreamException;

    /// <summary>The commonest come first and by hand, since an export has millions of them.</summary>
    private static BsonValue? Common(BsonDocument document) => (document.FirstName(), document[0]) switch
    {
        ("$binary" or "$type", _) when document.ElementCount == 2 && document.Text("$binary") is { } data =>
            new BsonBinaryData(Convert.FromBase64String(data), (BsonBinarySubType)SubType(document["$type"])),
        ("$oid" or "$numberInt" or "$numberLong" or "$numberDouble" or "$date", _) when document.ElementCount > 1 =>
            null,
        ("$oid", BsonString hex) => ObjectId.Parse(hex.Value),
        ("$numberInt", BsonString digits) => int.Parse(digits.Value, Invariant),
        ("$numberLong", BsonString digits) => long.Parse(digits.Value, Invariant),
        ("$numberDouble", BsonString digits) => ShellConstructors.Double(digits),
        ("$date", BsonString text) => ShellConstructors.ParseDate(text.Value),
        ("$date", BsonDateTime time) => time,
        ("$date", { IsNumeric: true } millis) => new BsonDateTime(ShellConstructors.Whole(millis)),
        ("$timestamp", BsonDocument { ElementCount: 2 } parts) when document.ElementCount == 1 =>
            ShellConstructors.Timestamp(parts["t"], parts["i"]),
        ("$oid" or "$numberInt" or "$numberLong" or "$numberDouble" or "$numberDecimal" or "$binary" or "$uuid"
            or "$timestamp" or "$regularExpression" or "$minKey" or "$maxKey", _) =>
            BsonSerializer.Deserialize<BsonValue>(document.ToJson()),
        _ => document,
    };

    /// <summary>
    /// Wrappers that count only in stored data. In a query <c>$regex</c> is an operator, and code is a parameter.
    /// </summary>
    private static BsonValue? Stored(BsonDocument document) => (document.FirstName(), document.ElementCount) switch
    {
        ("$regex" or "$options", 2)
            when document.Text("$regex") is { } text && document.Text("$options") is { } flags =>
            new BsonRegularExpression(text, flags),
        ("$symbol", 1) => BsonSymbol.Create(document[0].AsString),
        ("$code", 1) => new BsonJavaScript(document[0].AsString),
        ("$code" or "$scope", 2) when document.Contains("$code") && document.Contains("$scope") =>
            new BsonJavaScriptWithScope(document["$code"].AsString, document["$scope"].AsBsonDocument),
        ("$undefined", 1) when document.Flag("$undefined") => BsonUndefined.Value,
        ("$dbPointer", 1) => null,
        _ => document,
    };

    private static byte SubType(BsonValue type) => type.IsString
        ? byte.Parse(type.AsString, NumberStyles.AllowHexSpecifier, Invariant)
        : checked((byte)type.AsInt32);
}
