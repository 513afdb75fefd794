using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The part of a command that an index can serve, and what decides which indexes may.</summary>
internal sealed record IndexableQuery(BsonDocument Filter, BsonDocument Sort)
{
    /// <summary>Null where strings are compared byte by byte.</summary>
    public BsonDocument? Collation
    {
        get;
        init => field = value?.Text("locale") is null or "simple"
            ? null
            : new BsonDocument(value.Where(option => option.Name != "version"));
    }

    /// <summary>The index that the command insists on. A sort by <c>$natural</c> insists on none.</summary>
    public BsonValue? Hint
    {
        get;
        init => field = value is BsonString or BsonDocument { ElementCount: > 0 } ? value : null;
    }

    public List<Predicate> Conjuncts => Filters.Conjuncts(Filter);

    /// <summary>What an index can look up of the predicates that every match must pass.</summary>
    public List<IndexLookup> Lookups => [.. Conjuncts.SelectMany(IndexLookup.For)];

    public static IndexableQuery Of(MongoCommand command)
    {
        var query = command.Kind == CommandKind.Aggregate
            ? Of(command.Pipeline)
            : new(command.Filter as BsonDocument ?? [], command.Sort as BsonDocument ?? []);
        return query with
        {
            Collation = command.Collation as BsonDocument,
            Hint = query.Sort.Contains("$natural") ? query.Sort : command.Options.GetValue("hint", null),
        };
    }

    /// <summary>From the command where the explain repeats it; else from what the planner shows.</summary>
    public static IndexableQuery Of(Plan plan)
    {
        var typed = plan.Command is null ? null : Of(plan.Command);

        // A command on a view names the view's fields, which its collection need not have.
        var isOnView = plan.Namespace?.Split('.', 2) is [_, var collection]
            && plan.Command?.Collection is { Length: > 0 } asked
            && asked != collection;
        var query = typed is not null && !isOnView && typed.Filter.ElementCount + typed.Sort.ElementCount > 0
            ? typed
            : AsPlanned(plan);
        return query with { Collation = typed?.Collation ?? plan.Collation, Hint = typed?.Hint };
    }

    /// <summary>With another filter. Its predicates keep their order, as an index's fields follow it.</summary>
    public IndexableQuery Where(IEnumerable<Predicate> conjuncts)
    {
        var all = new BsonArray(conjuncts.Select(conjunct => conjunct.ToFilter()));
        return this with { Filter = new BsonDocument().Add("$and", all, all.Count > 0) };
    }

    private static IndexableQuery Of(Pipeline pipeline)
    {
        var leading = pipeline.Stages.TakeWhile(stage => stage.Name is "$match" or "$sort").ToList();
        var filters = leading.Where(stage => stage.Name == "$match").Select(stage => stage.Fields).ToList();
        return new(
            filters.Count <= 1 ? filters.FirstOrDefault([]) : new BsonDocument("$and", new BsonArray(filters)),
            leading.FindLast(stage => stage.Name == "$sort")?.Fields ?? []);
    }

    private static IndexableQuery AsPlanned(Plan plan)
    {
        var sortPatterns = plan.Stages.Select(stage => stage.Fields.Document("sortPattern")).OfType<BsonDocument>();
        var sortAfterQuery = plan.Stages
            .FirstOrDefault(stage => stage is { Name: "$sort", Inputs: [{ Name: not ['$', ..] }] });
        var sort = sortPatterns.FirstOrDefault() ?? sortAfterQuery?.Argument.Document("sortKey");
        return new IndexableQuery(plan.ParsedQuery ?? [], sort ?? []);
    }
}
