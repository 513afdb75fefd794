using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>A pipeline that starts at a collection and groups: the read's own, or that of a join in it.</summary>
/// <param name="Collection">Where it starts.</param>
/// <param name="Stages">With each way to count or to take the first row spelled out as a <c>$group</c>.</param>
/// <param name="ForeignField">What a join matches before the stages, if anything.</param>
/// <param name="Scope">Its parameters and variables.</param>
/// <param name="Replace">Gives the whole read for another collection, other stages and another foreign field.</param>
internal sealed record GroupSite(
    string Collection,
    Stage[] Stages,
    string? ForeignField,
    Scope Scope,
    Func<string, Pipeline, string?, MongoCommand> Replace)
{
    /// <summary>The field of the row that stands for a <c>countDocuments</c>.</summary>
    public const string Count = "count";

    public static IEnumerable<GroupSite> In(PatternInput input)
    {
        var read = input.Command;
        if (read is { Kind: CommandKind.Count, Skip: null, Limit: null })
        {
            read = UpkeepCode.Aggregate(read.Collection, read.Filter, Counting(BsonNull.Value, Count));
        }

        Stage[] stages = [.. read.Pipeline.Stages];
        var scope = Scope.Of(input);
        var own = new GroupSite(
            read.Collection,
            SpelledOut(stages),
            null,
            scope,
            (collection, pipeline, _) => read with { Collection = collection, Pipeline = pipeline });
        return InJoins(stages, scope, pipeline => read with { Pipeline = pipeline })
            .Prepend(own)
            .Where(site => site.Stages.Any(IsGroup));
    }

    public static bool IsGroup(Stage stage) => stage.Name == "$group" && stage.Fields.Contains("_id");

    private static IEnumerable<GroupSite> InJoins(Stage[] outer, Scope scope, Func<Pipeline, MongoCommand> whole)
    {
        foreach (var written in outer.Select((_, place) => Join.At(outer, place)).OfType<Join>())
        {
            var fromJoin = TotalledJoin.Of(written, outer)?.Grouped() ?? outer[written.Start..];
            var join = Join.At(fromJoin, 0)!;
            MongoCommand Replace(string collection, Pipeline pipeline, string? foreignField)
            {
                var fields = join.Fields.With("from", collection).With("pipeline", pipeline.Body)
                    .With("foreignField", foreignField);
                return whole(new([.. outer[..written.Start], new("$lookup", fields), .. fromJoin[1..]]));
            }

            var inside = scope.With(join.Variables);
            yield return new(join.From, SpelledOut(FirstRowAsGroup(join.Stages)), join.ForeignField, inside, Replace);
            foreach (var site in InJoins(join.Stages, inside, inner => Replace(join.From, inner, join.ForeignField)))
            {
                yield return site;
            }
        }
    }

    private static Stage Counting(BsonValue key, string name) =>
        new("$group", Doc(("_id", key), (name, Doc("$sum", 1))));

    /// <summary>Only the first stage that groups is changed, as only that can be kept ready.</summary>
    private static Stage[] SpelledOut(Stage[] stages)
    {
        var at = Array.FindIndex(stages, stage => stage.Name is "$group" or "$count" or "$sortByCount");
        Stage[]? group = stages.ElementAtOrDefault(at) switch
        {
            { Name: "$count", Argument: BsonString { Value: not "_id" } name } =>
                [Counting(BsonNull.Value, name.Value), new("$unset", "_id")],
            { Name: "$sortByCount", Argument: var key } => [Counting(key, "count"), new("$sort", Doc("count", -1))],
            _ => null,
        };
        return group is null ? stages : [.. stages[..at], .. group, .. stages[(at + 1)..]];
    }

    private static Stage[] FirstRowAsGroup(Stage[] stages)
    {
        var at = Array.FindIndex(stages, stage => stage.Name != "$match");
        if (at < 0 || stages[at..] is not [{ Name: "$sort" }, { Name: "$limit" } limit, .. var rest]
            || !limit.Argument.IsNumber(1))
        {
            return stages;
        }

        var first = new Stage("$group", Doc(("_id", BsonNull.Value), ("row", Doc("$first", "$$ROOT"))));
        return [.. stages[..(at + 1)], first, new("$replaceWith", "$row"), .. rest];
    }
}
