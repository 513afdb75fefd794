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
                new IndexSite(command.Collection, own)
                {
                    Needed = NeededPaths(command, own.Sort),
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
        if (plan.Command is not { Kind: CommandKind.Aggregate } command || command.Collection != collection)
        {
            return new(collection, query);
        }

        var site = In(command).First();
        return site with { Query = site.Query.Conjuncts is [_, ..] pushed ? query.Where(pushed) : query };
    }

    /// <summary>The places in other collections, with those of the joins inside a join.</summary>
    public static IEnumerable<IndexSite> Joins(List<Stage> stages) => stages.SelectMany((stage, place) =>
    {
        List<Stage> inner = [.. stage.Pipelines.FirstOrDefault()?.Stages ?? []];
        return (stage.Name, stage.OtherCollection) switch
        {
            ("$facet", _) => stage.Pipelines.SelectMany(facet => Joins([.. facet.Stages])),
            ("$unionWith", BsonString other) => In(other.Value, inner, null),
            ("$lookup", BsonString other) =>
                In(other.Value, [.. inner, .. Absorbed(stages, place)], stage.Fields.Text("foreignField")),
            ("$graphLookup", BsonString other) => In(
                other.Value,
                [new("$match", stage.Fields.Document("restrictSearchWithMatch") ?? [])], stage.ForeignField),
            _ => [],
        };
    });

    private static IEnumerable<IndexSite> In(string collection, List<Stage> stages, string? joinField)
    {
        var conjuncts = PushedDown(stages).ToList();
        if (joinField is not null)
        {
            conjuncts.Insert(0, new(joinField, "$eq", Placeholder.For(joinField)));
        }

        var leading = stages.TakeWhile(stage => stage.Name is "$match" or "$sort").ToList();
        var sort = leading.FindLast(stage => stage.Name == "$sort")?.Fields ?? [];
        var own = new IndexSite(collection, new IndexableQuery([], sort).Where(conjuncts))
        {
            Needed = stages.NeededPaths(),
            Stages = stages,
            JoinField = joinField,
            GroupOrder = GroupOrder(stages.ElementAtOrDefault(leading.Count), sort),
        };
        return Joins(stages).Prepend(own);
    }

    /// <summary>Those of the pipeline that would do the same as a command that has none.</summary>
    private static List<string>? NeededPaths(MongoCommand command, BsonDocument sort)
    {
        Stage? last = command switch
        {
            { Kind: CommandKind.Count } => new("$count", "n"),
            { Key: { } key } => new("$group", new BsonDocument("_id", "$" + key)),
            { Kind: CommandKind.Find, Projection: { } kept } => new("$project", kept),
            _ => null,
        };
        Stage[] first = [new("$match", command.Filter), new("$sort", sort)];
        return last is null ? null : first.Append(last).NeededPaths();
    }

    /// <summary>The server moves a filter on a join's rows into the join, if they are unwound at once.</summary>
    private static Stage[] Absorbed(List<Stage> stages, int place)
    {
        if (Join.At(stages, place) is not { Kind: JoinKind.Inner } join)
        {
            return [];
        }

        var inside = PushedDown(stages[join.End..]).Select(conjunct => Renaming.Into(join.As).Apply(conjunct));
        return Filters.Match(inside.OfType<Predicate>());
    }

    /// <summary>The predicates of each <c>$match</c> that the server moves to the front.</summary>
    private static IEnumerable<Predicate> PushedDown(List<Stage> stages)
    {
        var passed = new List<Stage>();
        foreach (var stage in stages)
        {
            if (stage.Writes is null || stage.Name is "$limit" or "$skip" or "$sample" or "$unionWith")
            {
                yield break;
            }

            foreach (var conjunct in stage.Conjuncts)
            {
                if (passed.TrueForAll(earlier => conjunct.Paths.All(earlier.Preserves)))
                {
                    yield return conjunct;
                }
            }

            passed.Add(stage);
        }
    }

    private static BsonDocument? GroupOrder(Stage? stage, BsonDocument sort)
    {
        if (stage?.Name != "$group" || stage.Fields.GetValue("_id", null).AsPath() is not { } key)
        {
            return null;
        }

        var figures = stage.Accumulators.Select(field => field.Value as BsonDocument ?? []).ToList();
        if (!figures.TrueForAll(figure => figure.FirstName() is "$first" or "$last" or "$top" or "$bottom"))
        {
            return null;
        }

        var ownOrder = figures.Select(figure => (figure[0] as BsonDocument)?.Document("sortBy")).OfType<BsonDocument>();
        return new BsonDocument(key, sort.GetValue(key, 1)).Merge(ownOrder.FirstOrDefault(sort));
    }
}
