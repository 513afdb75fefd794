using System.Globalization;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;

namespace SchemaBench;

/// <summary>Turns wrappers such as <c>{ "$numberLong": "5" }</c> into the values that they stand for.</summary>
internal static class ExtendedJson
{
    /// <summary>The document itself if it is no wrapper; null if it is a malformed one.</summary>
    public static BsonValue? Unwrap(BsonDocument document)
    {
        if (document.ElementCount == 0)
        {
            return document;
        }

        try
        {
            // The commonest come first and by hand, since an export has millions of them.
            return (document.GetElement(0).Name, document[0]) switch
            {
                ("$oid", BsonString hex) => ObjectId.Parse(hex.Value),
                ("$numberInt", BsonString digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture),
                ("$numberLong", BsonString digits) => long.Parse(digits.Value, CultureInfo.InvariantCulture),
                ("$numberDouble", BsonString digits) => double.Parse(digits.Value, CultureInfo.InvariantCulture),
                ("$date", BsonString text) => ShellConstructors.ParseDate(text.Value),
                ("$date", BsonDateTime time) => time,
                ("$date", { IsNumeric: true } millis) => new BsonDateTime(millis.ToInt64()),
                ("$oid" or "$numberInt" or "$numberLong" or "$numberDouble" or "$numberDecimal" or "$binary" or "$uuid"
                    or "$timestamp" or "$regularExpression" or "$minKey" or "$maxKey", _) =>
                    BsonSerializer.Deserialize<BsonValue>(document.ToJson()),
                _ => document,
            };
        }
        catch (Exception error) when (IsBadValue(error))
        {
            return null;
        }
    }

    /// <summary>Whether the exception is one by which the BSON library or .NET refuses a value.</summary>
    public static bool IsBadValue(Exception error) => error is FormatException or OverflowException
        or ArgumentException or InvalidCastException or NotSupportedException or KeyNotFoundException
        or InvalidOperationException or BsonException or EndOfStreamException;
}
