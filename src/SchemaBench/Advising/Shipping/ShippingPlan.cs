using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>What a script must check and do, as the object <c>advice</c> that its code reads.</summary>
internal static class ShippingPlan
{
    /// <summary>The first version that can hide an index.</summary>
    private static readonly Version ForIndexes = new(4, 4);

    /// <summary>The first version in which an index serves the range of a batch.</summary>
    private static readonly Version ForBatches = new(5, 0);

    public static BsonDocument Of(DesignSpec start, Advice advice)
    {
        var design = advice.Design;

        // Where the upkeep relies on an index of the user's own, the database must really have it.
        var needed = advice.SchemaChanges.SelectMany(change => change.NeededIndexes).Intersect(design.AllIndexes());
        var indexes = design.IndexesBeyond(start).Union(needed).ToList();
        var sources = advice.Upkeeps.SelectMany(upkeep => upkeep.Duties).Select(duty => duty.Collection).Distinct();
        var existing = indexes.Select(index => index.Collection).Union(sources).Where(start.HasCollection);
        var assumptions = Assumption.Strongest([.. start.Operations.Keys.SelectMany(advice.AssumptionsOf)]);
        var least = LeastVersion(start, advice);
        var plan = Doc(
            ("leastVersion", new BsonArray { least.Major, least.Minor }),
            ("collections", new BsonArray(existing)),
            ("assumptions", new BsonArray(assumptions.Select(Describe))),
            ("indexes", new BsonArray(indexes.Select(Describe))),
            ("replaced", new BsonArray(start.IndexesBeyond(design).Select(Describe))));
        if (advice.Upkeeps.Count == 0)
        {
            return plan;
        }

        var added = advice.Upkeeps.SelectMany(upkeep => upkeep.AddedNames).Where(name => name.Field is null);
        var isSummary = advice.Upkeeps.ToLookup(upkeep => upkeep is SummaryUpkeep, upkeep => upkeep.Backfill);
        return plan.AddRange(Doc(
            ("sources", new BsonArray(sources)),
            ("harmlessOptions", new BsonArray(PatternInput.HarmlessOptions)),
            ("newCollections", new BsonArray(added.Select(name => name.Collection))),
            ("summaries", new BsonArray(isSummary[true])),
            ("copies", new BsonArray(isSummary[false]))));
    }

    private static Version LeastVersion(DesignSpec start, Advice advice) => advice.Design.Operations
        .Where(each => $"{each.Value}" != $"{start.Operations[each.Key]}")
        .SelectMany(each => each.Value.Commands, (_, command) => command.Pipeline)
        .Concat(advice.Upkeeps.Select(upkeep => upkeep.Derivation))
        .SelectMany(ServerFeatures.UsedBy, (_, used) => used.Since)
        .Append(advice.Upkeeps.Count == 0 ? ForIndexes : ForBatches)
        .Max()!;

    private static BsonDocument Describe(Assumption assumption) => Doc(
        ("claim", assumption.Text), ("search", UpkeepCode.Js($"() => {assumption.Check}".Replace("\n", "\n      "))));

    private static BsonDocument Describe(IndexSpec index) =>
        Doc(("collection", index.Collection), ("key", index.Key), ("options", index.Options.With("name", index.Name)));
}
