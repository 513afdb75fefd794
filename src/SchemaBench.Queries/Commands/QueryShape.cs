using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Removes the literal values from a query, so that queries which differ only in them become equal.</summary>
internal static class QueryShape
{
    private static readonly BsonString Blank = new("?");

    /// <summary>
    /// Field order goes too, and so does the length of a list. A pattern stays a pattern: <c>/^?/</c> if an index can
    /// narrow it down, and otherwise <c>/?/</c>.
    /// </summary>
    public static BsonValue Of(BsonValue value) => value switch
    {
        BsonDocument document when Patterns.In(document) is { } regex => OfPattern(regex, document),
        BsonDocument document => OfFields(document),
        BsonArray array => new BsonArray(array.Select(Of).Distinct()),
        BsonRegularExpression regex =>
            new BsonRegularExpression(Patterns.HasPrefix(regex) ? "^?" : "?", regex.Options.Contains('i') ? "i" : ""),
        _ => Blank,
    };

    /// <summary>In a pipeline, fields' paths, sort orders and the names of collections are no literals.</summary>
    public static BsonValue OfStage(BsonValue value) => value switch
    {
        BsonDocument document =>
            new BsonDocument(document.Select(field => new BsonElement(field.Name, OfStageField(field, document)))),
        BsonArray array => new BsonArray(array.Select(OfStage).Distinct()),
        BsonString { Value: ['$', not (>= '0' and <= '9'), ..] } => value,
        _ => Blank,
    };

    private static BsonDocument OfFields(IEnumerable<BsonElement> fields) =>
        new(fields.OrderBy(field => field.Name, StringComparer.Ordinal).Select(OfField));

    private static BsonElement OfField(BsonElement field) =>
        new(field.Name, field.Name == "$expr" ? OfStage(field.Value) : Of(field.Value));

    /// <summary>However a driver spells it.</summary>
    private static BsonValue OfPattern(BsonRegularExpression regex, BsonDocument operators) =>
        operators.Where(test => test.Name is not ("$regex" or "$options")).ToList() is { Count: > 0 } others
            ? OfFields(others.Append(new BsonElement("$regex", regex)))
            : Of(regex);

    private static BsonValue OfStageField(BsonElement field, BsonDocument parent) => field.Name switch
    {
        "$match" or "$literal" => Of(field.Value),
        "$sort" => field.Value,
        "$unionWith" when field.Value.IsString => field.Value,
        "pipeline" when field.Value is BsonArray stages => new BsonArray(stages.Select(OfStage)),
        "from" or "localField" or "foreignField" or "connectFromField" or "connectToField" or "as"
            when parent.Contains("as") => field.Value,
        "coll" when parent.Contains("pipeline") || parent.ElementCount == 1 => field.Value,
        _ => OfStage(field.Value),
    };
}
