using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Which fields each kind of stage reads and writes. Null stands for any.</summary>
internal static class StageFields
{
    public static IReadOnlySet<string>? Read(Stage stage)
    {
        var fields = stage.Fields;
        var paths = stage.Name switch
        {
            "$limit" or "$skip" or "$count" or "$sample" or "$unset" or "$unionWith" => [],
            "$match" => Conditions.In(fields).SelectMany(PathsOf),
            "$sort" => fields.Names,
            "$project" => Included(fields, "").Concat(Expressions.Paths(fields)).Concat(KeepsId(fields) ? ["_id"] : []),
            "$lookup" => Expressions.Paths(fields.GetValue("let", BsonNull.Value)).Concat(Texts(fields, "localField")),
            "$set" or "$addFields" or "$group" or "$unwind" or "$replaceRoot" or "$replaceWith" or "$sortByCount"
                or "$bucket" or "$bucketAuto" => Expressions.Paths(stage.Argument),
            _ => [Expressions.WholeDocument],
        };
        var all = paths.ToHashSet();
        return all.Contains(Expressions.WholeDocument) ? null : all;
    }

    public static IReadOnlySet<string>? Written(Stage stage) => (stage.Name switch
    {
        "$match" or "$sort" or "$limit" or "$skip" or "$sample" or "$unionWith" => [],
        "$set" or "$addFields" => stage.Fields.Names,
        "$unset" => (stage.Argument as BsonArray ?? [stage.Argument]).OfType<BsonString>().Select(path => path.Value),
        "$lookup" or "$graphLookup" => Texts(stage.Fields, "as"),
        "$unwind" => Expressions.Paths(stage.Argument).Concat(Texts(stage.Fields, "includeArrayIndex")),
        _ => null,
    })?.ToHashSet();

    private static IEnumerable<string> PathsOf(Condition condition) => condition switch
    {
        { Operator: "$expr" } => Expressions.Paths(condition.Value),
        { Operator: "$comment" } => [],
        _ => [condition.Field ?? Expressions.WholeDocument],
    };

    private static IEnumerable<string> Included(BsonDocument projection, string prefix) =>
        projection.Where(field => !field.Name.StartsWith('$')).SelectMany(field => field.Value switch
        {
            BsonDocument nested => Included(nested, $"{prefix}{field.Name}."),
            { IsNumeric: true } or BsonBoolean when field.Value.ToBoolean() => [prefix + field.Name],
            _ => [],
        });

    private static bool KeepsId(BsonDocument projection) => !projection.Contains("_id");

    private static string[] Texts(BsonDocument fields, string name) => fields.Text(name) is { } text ? [text] : [];
}
