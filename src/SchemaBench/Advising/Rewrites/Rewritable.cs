using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Turns a read into the pipeline that rules work on, and back.</summary>
internal static class Rewritable
{
    /// <summary>Null for a write, and for a read that isn't spelled out. A find is only its filter.</summary>
    public static Query? Read(MongoCommand command)
    {
        var pipeline = command.Kind switch
        {
            CommandKind.Aggregate => command.Pipeline,
            CommandKind.Find or CommandKind.Count or CommandKind.Distinct => new([new Stage("$match", command.Filter)]),
            _ => Pipeline.Empty,
        };
        return command.Writes || command.Collection == "" || !pipeline.AllStages.All(IsSpelledOut)
            ? null
            : new Query(command.Collection, [.. Normaliser.Normalise(pipeline).Stages]);
    }

    /// <summary>Why no rule may change the read, as a clause; null if they may.</summary>
    public static string? Obstacle(MongoCommand command, DesignSpec design)
    {
        if ((Expressions.OpaquePart(command.Pipeline.Body) ?? Expressions.OpaquePart(command.Filter)) is { } opaque)
        {
            return $"the query uses {opaque}, whose result doesn't follow from the fields that it names";
        }

        if (command.Options.Mentions("min", "max"))
        {
            return "the query's min or max ties it to one index";
        }

        var names = command.Pipeline.AllStages.Select(stage => stage.OtherCollection).Append(command.Collection);
        var read = design.Collections.Where(collection => names.Contains(collection.Name)).ToList();
        var indexes = read.SelectMany(collection => collection.Indexes);
        if (command.Options.Contains("hint") && indexes.Any(each => each.Mentions("sparse", "partialFilterExpression")))
        {
            return "the query's hint may name a partial or sparse index, which would be part of what it asks";
        }

        return read.Select(collection => collection.Options.Document("collation")).Distinct().Count() > 1
            ? "the query reads collections with different collations"
            : null;
    }

    /// <summary>Without the hint, which was meant for another query.</summary>
    public static MongoCommand Write(Query query, MongoCommand original)
    {
        var command = original.Kind == CommandKind.Aggregate
            ? original with { Collection = query.Collection, Pipeline = query.Pipeline }
            : original with { Filter = Filters.AllOf(query.Stages.SelectMany(stage => stage.Conjuncts)) };
        return ParameterQuoting.Apply(command with { Options = original.Options.With("hint", null) }, original);
    }

    public static BsonValue? CollationOf(MongoCommand command, DesignSpec design) => command.Collation
        ?? design.Collections.FirstOrDefault(each => each.Name == command.Collection)?.Options.Document("collation");

    /// <summary>Whether it is well formed, with no parameter where a filter, a name or a stage belongs.</summary>
    private static bool IsSpelledOut(Stage stage) => stage.Name switch
    {
        "$skip" or "$limit" => true,
        "$match" => IsFilter(stage.Argument),
        "$group" => stage.Fields.Contains("_id") && stage.Accumulators.All(field => field.Value.AsCall().Name != ""),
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
