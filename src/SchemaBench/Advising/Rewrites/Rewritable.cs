using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Turns a read into the pipeline that rewrites work on, and back.</summary>
internal static class Rewritable
{
    /// <summary>They are random, or see more of a row than the paths that they name.</summary>
    private static readonly string[] Opaque =
    [
        "$rand", "$sample", "$sampleRate", "$function", "$accumulator", "$where", "$getField", "$meta",
        "$objectToArray", "$jsonSchema", "CURRENT",
    ];

    /// <summary>Null for a command that no rewrite may touch.</summary>
    public static Query? Read(MongoCommand command, DesignSpec design)
    {
        var pipeline = command.Kind switch
        {
            CommandKind.Aggregate => command.Pipeline,
            CommandKind.Find or CommandKind.Count or CommandKind.Distinct => new([new Stage("$match", command.Filter)]),
            _ => Pipeline.Empty,
        };
        var names = pipeline.AllStages.Select(stage => stage.OtherCollection).Append(command.Collection).ToList();
        var read = design.Collections.Where(collection => names.Contains(collection.Name)).ToList();

        // A hint that names a partial index is part of what the command asks.
        var hintFilters = command.Options.Contains("hint") && read.Exists(collection =>
            collection.Indexes.Any(index => index.Mentions("sparse", "partialFilterExpression")));
        return command.Writes || command.Collection == "" || hintFilters || command.Options.Mentions("min", "max")
            || read.Select(collection => collection.Options.Document("collation")).Distinct().Count() > 1
            || pipeline.Body.Mentions(Opaque) || !pipeline.AllStages.All(IsSpelledOut)
            ? null
            : new Query(command.Collection, [.. pipeline.Stages]);
    }

    /// <summary>Without the hint, which was meant for another query.</summary>
    public static MongoCommand Write(Query query, MongoCommand original) =>
        (original.Kind == CommandKind.Aggregate
            ? original with { Collection = query.Collection, Pipeline = new(query.Stages) }
            : original with { Filter = Filters.AllOf(query.Stages.SelectMany(stage => stage.Tests())) })
        with
        {
            Options = original.Options.With("hint", null),
        };

    public static BsonValue? CollationOf(MongoCommand command, DesignSpec design) => command.Collation
        ?? design.Collections.FirstOrDefault(each => each.Name == command.Collection)?.Options.Document("collation");

    /// <summary>Whether it is well formed, with no parameter where a filter, a name or a stage belongs.</summary>
    private static bool IsSpelledOut(Stage stage) => stage.Name switch
    {
        "$skip" or "$limit" => true,
        "$match" => IsFilter(stage.Argument),
        "$group" => stage.Fields.Contains("_id") && stage.Accumulators().All(field => field.Value.AsCall().Name != ""),
        "$lookup" => stage.Fields.Contains("localField") == stage.Fields.Contains("foreignField")
            && stage.Fields.All(part => part.Name switch
            {
                "pipeline" => part.Value.IsBsonArray,
                "let" => part.Value.IsBsonDocument,
                _ => part.Value.IsString,
            }),
        "$unwind" or "$unset" => !Placeholder.NamesIn(stage.Argument).Any(),
        "$project" => stage.Argument.IsBsonDocument && !stage.Fields.Values.Any(value => value.IsParameter()),
        _ => stage.Name != "" && !stage.Argument.IsParameter()
            && stage.PipelineFields.All(part => part.Value.IsBsonArray),
    };

    private static bool IsFilter(BsonValue filter) => filter is BsonDocument parts && parts.All(part =>
        part.Name is not ("$and" or "$or" or "$nor") || (part.Value is BsonArray all && all.All(IsFilter)));
}
