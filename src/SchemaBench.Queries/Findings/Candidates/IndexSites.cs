using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Finds every place where a command reads a collection.</summary>
internal static class IndexSites
{
    /// <summary>Stands for a value that differs from row to row.</summary>
    private static readonly BsonValue Varying = Placeholder.For("");

    public static IEnumerable<IndexSite> In(MongoCommand command)
    {
        var own = IndexableQuery.Of(command);
        var sites = command.Kind switch
        {
            CommandKind.Insert or CommandKind.EstimatedCount => [],
            CommandKind.Aggregate => In(command.Collection, [.. command.Pipeline.Stages], null),
            _ =>
            [
                new IndexSite(command.Collection, new(All(Tests(command.Filter)), own.Sort))
                {
                    Needed = Needed(command),
                    GroupOrder = command.Key is { } key ? new BsonDocument(key, 1) : null,
                },
            ],
        };
        return sites.Select((site, i) =>
            site with { Query = site.Query with { Collation = own.Collation, Hint = i == 0 ? own.Hint : null } });
    }

    private static IEnumerable<IndexSite> In(string collection, List<Stage> stages, string? joinField)
    {
        var tests = PushedDown(stages).ToList();
        tests.InsertRange(0, joinField is null ? [] : [new BsonElement(joinField, Varying)]);
        var leading = stages.TakeWhile(stage => stage.Name is "$match" or "$sort").ToList();
        var sort = leading.FindLast(stage => stage.Name == "$sort")?.Fields ?? [];
        var own = new IndexSite(collection, new(All(tests), sort))
        {
            Needed = Needed(stages),
            JoinField = joinField,
            GroupOrder = GroupOrder(stages.ElementAtOrDefault(leading.Count), sort),
        };
        return Joins(stages).Prepend(own);
    }

    private static IEnumerable<IndexSite> Joins(List<Stage> stages) => stages.SelectMany((stage, i) =>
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

        var tests = PushedDown(rest).Where(test => test.Name.StartsWith(prefix, StringComparison.Ordinal));
        return [new("$match", All(tests.Select(test => new BsonElement(test.Name[prefix.Length..], test.Value))))];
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

            foreach (var test in stage.Name == "$match" ? Tests(stage.Argument) : [])
            {
                if (new Stage("$match", new BsonDocument(test)).Reads?.All(IsUntouched) ?? written.Count == 0)
                {
                    yield return test;
                }
            }

            written.AddRange(stage.Writes);
        }
    }

    /// <summary>The tests that must all hold, each in its plain form.</summary>
    private static IEnumerable<BsonElement> Tests(BsonValue filter) =>
        (filter as BsonDocument ?? []).SelectMany(part => part switch
        {
            { Name: "$and", Value: BsonArray parts } => parts.SelectMany(Tests),
            { Name: "$expr" } => Comparisons(part.Value),
            { Name: "$or", Value: BsonArray branches } =>
                [new("$or", new BsonArray(branches.Select(branch => All(Tests(branch)))))],
            { Value: BsonDocument tests } when tests.GetValue("$in", null) is BsonJavaScript list =>
                [new(part.Name, new BsonDocument(tests.Elements).Set("$in", new BsonArray { list }))],
            _ => [part],
        });

    /// <summary>An index serves a comparison of a field with a value that no field of the same row goes into.</summary>
    private static IEnumerable<BsonElement> Comparisons(BsonValue expression)
    {
        if (expression is not BsonDocument { ElementCount: 1 } test || test[0] is not BsonArray sides)
        {
            return [];
        }

        var name = test.FirstName();
        var field = sides.OfType<BsonString>().FirstOrDefault(side => side.Value is ['$', not '$', ..]);
        return name switch
        {
            "$and" => sides.SelectMany(Comparisons),
            "$eq" or "$gt" or "$gte" or "$lt" or "$lte"
                when field is not null && Expressions.Paths(sides).Count() == 1 =>
                [new(field.Value[1..], new BsonDocument(name == "$eq" ? name : "$gte", Varying))],
            _ => [],
        };
    }

    private static BsonDocument All(IEnumerable<BsonElement> tests) =>
        new("$and", new BsonArray(tests.Select(test => new BsonDocument(test))));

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

    private static List<string>? Needed(MongoCommand command) => Needed(
    [
        new("$match", command.Filter),
        command switch
        {
            { Kind: CommandKind.Count } => new("$count", "n"),
            { Key: { } key } => new("$group", new BsonDocument("_id", $"${key}")),
            _ => new(
                "$project", command is { Kind: CommandKind.Find, Projection: { } kept } ? kept : new BsonDocument()),
        },
    ]);

    /// <summary>What the stages read, up to the first that leaves no other field.</summary>
    private static List<string>? Needed(List<Stage> stages)
    {
        var (needed, written) = (new List<string>(), new HashSet<string>());
        foreach (var stage in stages)
        {
            if (stage.Reads is null)
            {
                return null;
            }

            needed.AddRange(stage.Reads.Where(path => !written.Contains(path.Split('.')[0])));
            var keepsOnlyNamed = stage.Name == "$project" && stage.Fields.Values.Any(value =>
                value is not ({ IsNumeric: true } or BsonBoolean) || value.ToBoolean());
            if (keepsOnlyNamed || stage.Name is "$group" or "$count" or "$sortByCount" or "$bucket")
            {
                return needed;
            }

            written.UnionWith(stage.Name == "$unwind" ? [] : stage.Writes ?? new HashSet<string>());
        }

        return null;
    }
}
