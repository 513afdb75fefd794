using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// The sorts of a pipeline that feed a group, a join or an array, and so aren't the order of its rows.
/// </summary>
internal static class InnerSorts
{
    /// <summary>The command with each <c>$sortByCount</c> as the group and the sort that it stands for.</summary>
    public static MongoCommand SpelledOut(MongoCommand command) =>
        command with { Pipeline = SpelledOut(command.Pipeline) };

    /// <summary>The command with <c>_id</c> as the last key of each sort that doesn't have it.</summary>
    /// <param name="command">The command.</param>
    /// <param name="direction">Of <c>_id</c> in the inner sorts. In the rows' own order it is always ascending.</param>
    public static MongoCommand WithTiesBroken(MongoCommand command, int direction)
    {
        var stages = command.Pipeline.Stages.ToList();
        var own = SortedQuery.Of(command) is null ? -1 : stages.FindLastIndex(stage => stage.Name == "$sort");
        return command with
        {
            Pipeline = new(stages.Select((stage, i) => new Stage(Broken(stage.Body, i == own ? 1 : direction)))),
            Projection = command.Projection is null ? null : Broken(command.Projection, direction),
        };
    }

    private static Pipeline SpelledOut(Pipeline pipeline) => new(pipeline.Stages.SelectMany(stage =>
        stage.Name == "$sortByCount"
            ?
            [
                new("$group", new BsonDocument { ["_id"] = stage.Argument, ["count"] = new BsonDocument("$sum", 1) }),
                new("$sort", new BsonDocument("count", -1)),
            ]
            : (Stage[])[stage.WithPipelines(SpelledOut)]));

    private static BsonValue Broken(BsonValue value, int direction) => value switch
    {
        BsonArray items => new BsonArray(items.Select(item => Broken(item, direction))),
        BsonDocument fields => new BsonDocument(fields.Select(field => new BsonElement(field.Name, field switch
        {
            { Name: "$literal" or "$match" or "$setWindowFields" or "$fill" } => field.Value,
            { Name: "$sort" or "sortBy", Value: BsonDocument key } =>
                new BsonDocument(key.Elements).Merge(new("_id", direction)),
            _ => Broken(field.Value, direction),
        }))),
        _ => value,
    };
}
