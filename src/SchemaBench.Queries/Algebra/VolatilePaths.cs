using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Finds what a write takes from the server's clock or from chance.</summary>
internal static class VolatilePaths
{
    /// <summary>The stored paths; <see cref="Expressions.WholeDocument"/> where it may pick other documents.</summary>
    public static List<string> Of(MongoCommand write)
    {
        if (IsVolatile(write.Filter, []) || IsVolatile(write.Options, []))
        {
            return [Expressions.WholeDocument];
        }

        return write.Change is BsonDocument operators
            ? [.. (operators.Document("$currentDate") ?? []).Names.Select(Dotted.WithoutPositions)]
            : After(write.Change is BsonArray stages ? new(stages) : write.Pipeline, []);
    }

    private static List<string> After(Pipeline pipeline, List<string> start) =>
        pipeline.Stages.Aggregate(start, (found, stage) => stage switch
        {
            { Name: "$merge" } when stage.Fields.GetValue("whenMatched", null) is BsonArray stages =>
                After(new(stages), [.. found, .. In(stage.Fields.GetValue("let", ""), "", found).Select(_ => "")]),
            { Name: "$replaceRoot" } => [.. found, .. In(stage.Fields.GetValue("newRoot", ""), "", found)],
            { IsSet: true } or { Name: "$project" or "$group" or "$replaceWith" } =>
                [.. found, .. In(stage.Argument, "", found)],
            _ => IsVolatile(stage.Body, []) ? [Expressions.WholeDocument] : found,
        });

    /// <summary>The narrowest paths, for an expression that is stored at the given one.</summary>
    private static IEnumerable<string> In(BsonValue expression, string path, List<string> found) => expression switch
    {
        _ when expression == "$$ROOT" => found.Select(path.Then),
        _ when !IsVolatile(expression, found) => [],
        BsonArray items => items.SelectMany(item => In(item, path, found)),
        BsonDocument fields when fields.IsObject() => fields.SelectMany(f => In(f.Value, path.Then(f.Name), found)),
        _ when expression.AsCall() is ("$concatArrays" or "$mergeObjects" or "$ifNull" or "$slice", var operands) =>
            operands.SelectMany(operand => In(operand, path, found)),
        _ => [path],
    };

    private static bool IsVolatile(BsonValue value, List<string> found) =>
        value.Mentions("$rand", "$sample", "$sampleRate", "$function", "$where")
        || Expressions.References(value).Any(name => name is "$$NOW" or "$$CLUSTER_TIME")
        || Expressions.Paths(value).Any(path => found.Exists(path.Overlaps));
}
