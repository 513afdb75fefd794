using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Finds every place where a command reads a collection.</summary>
internal static class IndexSites
{
    /// <summary>The command's own collection comes first.</summary>
    public static IEnumerable<IndexSite> In(MongoCommand command)
    {
        var own = IndexableQuery.Of(command);
        var sites = command.Kind switch
        {
            CommandKind.Insert or CommandKind.EstimatedCount => [],
            CommandKind.Aggregate => In(command.Collection, [.. command.Pipeline.Stages], null),
            _ =>
            [
                new IndexSite(command.Collection, new(PlainTests.All(PlainTests.Of(command.Filter)), own.Sort))
                {
                    Needed = NeededFields.Of(command),
                    GroupOrder = command.Key is { } key ? new BsonDocument(key, 1) : null,
                },
            ],
        };
        return sites.Select((site, i) =>
            site with { Query = site.Query with { Collation = own.Collation, Hint = i == 0 ? own.Hint : null } });
    }

    /// <summary>Where a plan starts. Null if it doesn't say which collection that is.</summary>
    public static IndexSite? Of(Plan plan)
    {
        if (plan.Namespace?.Split('.', 2) is not [_, var collection])
        {
            return null;
        }

        var query = IndexableQuery.Of(plan);
        var site = plan.Command is { Kind: CommandKind.Aggregate } command && command.Collection == collection
            ? In(command).First()
            : null;
        return site is not null && site.Query.Filter.Documents("$and").Any()
            ? site with { Query = query with { Filter = site.Query.Filter } }
            : Of(collection, query) with { GroupOrder = site?.GroupOrder };
    }

    public static IndexSite Of(string collection, IndexableQuery query) =>
        new(collection, query with { Filter = PlainTests.All(PlainTests.Of(query.Filter)) });

    private static IEnumerable<IndexSite> In(string collection, List<Stage> stages, string? joinField)
    {
        var tests = PushedDown(stages).ToList();
        tests.InsertRange(0, joinField is null ? [] : [new BsonElement(joinField, PlainTests.Varying)]);
        var leading = stages.TakeWhile(stage => stage.Name is "$match" or "$sort").ToList();
        var sort = leading.FindLast(stage => stage.Name == "$sort")?.Fields ?? [];
        var own = new IndexSite(collection, new(PlainTests.All(tests), sort))
        {
            Needed = NeededFields.Of(stages),
            JoinField = joinField,
            GroupOrder = GroupOrder(stages.ElementAtOrDefault(leading.Count), sort),
        };
        return Joins(stages).Prepend(own);
    }

    /// <summary>The places in other collections, with those of the joins inside a join.</summary>
    public static IEnumerable<IndexSite> Joins(List<Stage> stages) => stages.SelectMany((stage, i) =>
    {
        List<Stage> inner = [.. stage.Pipelines.FirstOrDefault()?.Stages ?? []];
        return (stage.Name, stage.OtherCollection) switch
        {
            ("$facet", _) => stage.Pipelines.SelectMany(facet => Joins([.. facet.Stages])),
            ("$unionWith", BsonString other) => In(other.Value, inner, null),
            ("$lookup", BsonString other) =>
                In(other.Value, [.. inner, .. Absorbed(stage, stages[(i + 1)..])], stage.Fields.Text("foreignField")),
            ("$graphLookup", BsonString other) => In(
                other.Value,
                [new("$match", stage.Fields.Document("restrictSearchWithMatch") ?? [])], stage.ForeignField),
            _ => [],
        };
    });

    /// <summary>The server moves a filter on a join's rows into the join, if they are unwound at once.</summary>
    private static List<Stage> Absorbed(Stage join, List<Stage> after)
    {
        var prefix = $"{join.Fields.Text("as")}.";
        if (after is not [{ Name: "$unwind" } unwind, .. var rest] || unwind.Writes?.Contains(prefix[..^1]) != true
            || unwind.Fields.Flag("preserveNullAndEmptyArrays"))
        {
            return [];
        }

        var tests = PushedDown(rest).Where(test => test.Name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(test => new BsonElement(test.Name[prefix.Length..], test.Value));
        return [new("$match", PlainTests.All(tests))];
    }

    /// <summary>The tests of each <c>$match</c> that the server moves to the front.</summary>
    private static IEnumerable<BsonElement> PushedDown(List<Stage> stages)
    {
        var written = new List<string>();
        bool IsUntouched(string path) => !written.Exists(other =>
            $"{path}.".StartsWith($"{other}.", StringComparison.Ordinal)
            || other.StartsWith($"{path}.", StringComparison.Ordinal));

        foreach (var stage in stages)
        {
            if (stage.Writes is null || stage.Name is "$limit" or "$skip" or "$sample" or "$unionWith")
            {
                yield break;
            }

            foreach (var test in stage.Name == "$match" ? PlainTests.Of(stage.Argument) : [])
            {
                if (new Stage("$match", new BsonDocument(test)).Reads?.All(IsUntouched) ?? written.Count == 0)
                {
                    yield return test;
                }
            }

            written.AddRange(stage.Writes);
        }
    }

    private static BsonDocument? GroupOrder(Stage? stage, BsonDocument sort)
    {
        if (stage?.Name != "$group" || stage.Fields.Text("_id") is not ['$', not '$', ..] key)
        {
            return null;
        }

        var figures = stage.Fields.Where(field => field.Name != "_id")
            .Select(field => field.Value as BsonDocument ?? []);
        var inner = figures.Select(figure =>
            (figure.Document("$top") ?? figure.Document("$bottom"))?.Document("sortBy"));
        return figures.All(figure => figure.FirstName() is "$first" or "$last" or "$top" or "$bottom")
            ? new BsonDocument(key[1..], sort.GetValue(key[1..], 1))
                .Merge(inner.FirstOrDefault(order => order is not null) ?? sort)
            : null;
    }
}
