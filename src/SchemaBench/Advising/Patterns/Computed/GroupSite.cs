using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Terms;

namespace SchemaBench.Advising;

/// <summary>A pipeline that starts at a collection: the read's own, or that of a join in it.</summary>
/// <param name="Collection">Where it starts.</param>
/// <param name="Stages">With each way to count or to take the first row spelled out as a <c>$group</c>.</param>
/// <param name="ForeignField">What a join matches before the stages, if anything.</param>
/// <param name="Scope">Its parameters and variables.</param>
/// <param name="Replace">Gives the whole read for another collection, other stages and another foreign field.</param>
internal sealed record GroupSite(
    string Collection,
    IReadOnlyList<Stage> Stages,
    string? ForeignField,
    GroupScope Scope,
    Func<string, Pipeline, string?, MongoCommand> Replace)
{
    /// <summary>The field of the row that stands for a <c>countDocuments</c>.</summary>
    public const string Count = "count";

    public static IEnumerable<GroupSite> In(MongoCommand read, PatternInput input)
    {
        if (read.Kind == CommandKind.Count && read is { Skip: null, Limit: null })
        {
            read = Aggregate(read.Collection, Match(read.Filter), Counting(BsonNull.Value, Count));
        }

        if (read.Kind != CommandKind.Aggregate)
        {
            return [];
        }

        var scope = new GroupScope(input, new Dictionary<string, bool>()).With(read.Options.Document("let"));
        var options = new BsonDocument(read.Options.Where(option => option.Name != "hint"));
        return InJoins(read.Pipeline, scope, stages => read with { Pipeline = stages }).Prepend(new(
            read.Collection,
            SpelledOut(read.Pipeline),
            null,
            scope,
            (collection, stages, _) => read with { Collection = collection, Pipeline = stages, Options = options }));
    }

    private static IEnumerable<GroupSite> InJoins(Pipeline outer, GroupScope scope, Func<Pipeline, MongoCommand> whole)
    {
        var written = outer.Stages.ToList();
        foreach (var i in Enumerable.Range(0, written.Count).Where(i => written[i].Name == "$lookup"))
        {
            var stages = CountedJoin.Grouped(written, i) ?? written;
            var join = stages[i].Fields;
            if (join.Text("from") is not { } from || stages[i].Pipelines.FirstOrDefault() is not { } inner)
            {
                continue;
            }

            MongoCommand Replace(string collection, Pipeline pipeline, string? foreignField)
            {
                var changed = new BsonDocument(join.Elements).Set("from", collection).Set("pipeline", pipeline.Body);
                changed = foreignField is null ? changed : changed.Set("foreignField", foreignField);
                return whole(new([.. stages[..i], new("$lookup", changed), .. stages[(i + 1)..]]));
            }

            var inside = scope.With(join.Document("let"));
            yield return new(from, SpelledOut(FirstRowAsGroup(inner)), join.Text("foreignField"), inside, Replace);
            foreach (var site in InJoins(inner, inside, pipeline => Replace(from, pipeline, null)))
            {
                yield return site;
            }
        }
    }

    private static Stage Counting(BsonValue key, string name) =>
        new("$group", Doc(("_id", key), (name, Doc(("$sum", 1)))));

    /// <summary>Only the first stage that groups is changed, as only that can be kept ready.</summary>
    private static List<Stage> SpelledOut(Pipeline pipeline)
    {
        var stages = pipeline.Stages.ToList();
        var at = stages.FindIndex(stage => stage.Name is "$group" or "$count" or "$sortByCount");
        Stage[]? group = stages.ElementAtOrDefault(at) switch
        {
            { Name: "$count", Argument: BsonString { Value: not "_id" } name } =>
                [Counting(BsonNull.Value, name.Value), new("$unset", "_id")],
            { Name: "$sortByCount", Argument: var key } => [Counting(key, "count"), new("$sort", Doc(("count", -1)))],
            _ => null,
        };
        return group is null ? stages : [.. stages[..at], .. group, .. stages[(at + 1)..]];
    }

    private static Pipeline FirstRowAsGroup(Pipeline pipeline)
    {
        var stages = pipeline.Stages.ToList();
        var at = stages.FindIndex(stage => stage.Name != "$match");
        if (at < 0 || stages[at..] is not [{ Name: "$sort" }, var cut, .. var rest] || cut != new Stage("$limit", 1))
        {
            return pipeline;
        }

        var first = new Stage("$group", Doc(("_id", BsonNull.Value), ("row", Doc(("$first", "$$ROOT")))));
        return new([.. stages[..(at + 1)], first, new("$replaceWith", "$row"), .. rest]);
    }
}
