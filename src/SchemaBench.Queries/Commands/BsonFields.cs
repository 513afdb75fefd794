using System.Globalization;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Reads fields that may be absent or of another type, as in replies from any version of the server.</summary>
internal static class BsonFields
{
    public static BsonDocument? Document(this BsonDocument document, string name) =>
        document.GetValue(name, null) as BsonDocument;

    public static string? Text(this BsonDocument document, string name) =>
        (document.GetValue(name, null) as BsonString)?.Value;

    public static bool Flag(this BsonDocument document, string name) =>
        document.GetValue(name, null) is BsonBoolean { Value: true };

    public static long? Number(this BsonDocument document, string name) => document.GetValue(name, null) switch
    {
        BsonInt32 number => number.Value,
        BsonInt64 number => number.Value,
        BsonDouble number when double.IsFinite(number.Value) => (long)number.Value,
        BsonString text when long.TryParse(text.Value, CultureInfo.InvariantCulture, out var number) => number,
        _ => null,
    };

    /// <summary>The documents in an array field.</summary>
    public static IEnumerable<BsonDocument> Documents(this BsonDocument document, string name) =>
        (document.GetValue(name, null) as BsonArray ?? []).OfType<BsonDocument>();

    /// <summary>The values of a document or the items of an array; nothing for any other value.</summary>
    public static IEnumerable<BsonValue> Children(this BsonValue value) =>
        (value as BsonDocument)?.Values ?? value as BsonArray ?? [];

    /// <summary>A copy with the field set, or without it for null.</summary>
    public static BsonDocument With(this BsonDocument fields, string name, BsonValue? value) => value is null
        ? new(fields.Where(field => field.Name != name))
        : new BsonDocument(fields.Elements).Set(name, value);

    /// <summary>A copy with each value changed.</summary>
    public static BsonDocument MapValues(this BsonDocument fields, Func<BsonValue, BsonValue> change) =>
        new(fields.Select(field => new BsonElement(field.Name, change(field.Value))));

    /// <summary>For the reply to a write.</summary>
    public static bool MatchedNothing(this BsonDocument reply) =>
        (reply.Document("lastErrorObject") ?? reply).Number("n") == 0;

    /// <summary>The first field's name, which names a command or a pipeline stage.</summary>
    public static string FirstName(this BsonDocument document) => document.Names.FirstOrDefault("");
}
