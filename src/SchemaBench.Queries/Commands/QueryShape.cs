using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Removes the literal values from a query, so that queries which differ only in them become equal.</summary>
internal static class QueryShape
{
    private static readonly BsonString Blank = new("?");

    /// <summary>Field order goes too, and so does the length of a list.</summary>
    public static BsonValue Of(BsonValue value) => value switch
    {
        BsonDocument document =>
            new BsonDocument(document.OrderBy(field => field.Name, StringComparer.Ordinal).Select(OfField)),
        BsonArray array => new BsonArray(array.Select(Of).Distinct()),
        _ => Blank,
    };

    /// <summary>In a pipeline, fields' paths, sort orders and the names in a join are no literals.</summary>
    public static BsonValue OfStage(BsonValue value) => value switch
    {
        BsonDocument document =>
            new BsonDocument(document.Select(field => new BsonElement(field.Name, OfStageField(field, document)))),
        BsonArray array => new BsonArray(array.Select(OfStage).Distinct()),
        BsonString { Value: ['$', not (>= '0' and <= '9'), ..] } => value,
        _ => Blank,
    };

    private static BsonElement OfField(BsonElement field) =>
        new(field.Name, field.Name == "$expr" ? OfStage(field.Value) : Of(field.Value));

    private static BsonValue OfStageField(BsonElement field, BsonDocument parent) => field.Name switch
    {
        "$match" or "$literal" => Of(field.Value),
        "$sort" => field.Value,
        "from" or "localField" or "foreignField" or "coll" or "as" when IsJoin(parent) => field.Value,
        _ => OfStage(field.Value),
    };

    private static bool IsJoin(BsonDocument argument) => argument.Contains("as") || argument.Contains("pipeline");
}
