using MongoDB.Bson;

namespace SchemaBench.Queries;

internal static class LookupScanRule
{
    /// <summary>One for each join that scans.</summary>
    public static IEnumerable<Finding> Check(Plan plan, int least) =>
        from stage in plan.Stages.Reverse()
        let docs = stage.DocsExamined ?? plan.DocsExamined
        where ScansToJoin(stage) && !(docs < least)
        select Describe(stage, docs, IndexableQuery.Of(plan).Collation);

    private static Finding Describe(PlanStage stage, long? docs, BsonDocument? collation)
    {
        // The slot-based engine shows a join in its own words.
        var join = new Stage("$lookup", stage.Fields.Text("foreignCollection")?.Split('.', 2)[^1] is { } other
            ? new BsonDocument { ["from"] = other, ["foreignField"] = stage.Fields.Text("foreignField") ?? "" }
            : stage.Argument);

        // The figures include those of the joins inside it, and a join compares by its pipeline's collation.
        var lacking = IndexSites.Joins([join])
            .Select(site => site with { Query = site.Query with { Collation = collation } })
            .SelectMany(site => IndexAdvisor.Choices(site).Beyond([]))
            .Where(index => !stage.Indexes.Any(used =>
                index.Key.Names.Any(field => used.StartsWith($"{field}_", StringComparison.Ordinal))))
            .Distinct()
            .ToList();
        var scanned = lacking.Count > 0
            ? string.Join(" and ", lacking.Select(index => index.Collection).Distinct())
            : join.Fields.Text("from") ?? "the other collection";
        var read = docs is null ? "" : $", reading {Units.Count(docs)} documents";
        const string Advice = "Join by equality on an indexed field, or embed what is looked up.";
        return PlanFindings.With("lookup-scan", $"The $lookup scans {scanned}{read}.", lacking, Advice) with
        {
            Excess = docs,
        };
    }

    private static bool ScansToJoin(PlanStage stage) =>
        stage.Fields.Number("collectionScans") > 0 || stage.Fields.Text("strategy") is "NestedLoopJoin" or "HashJoin";
}
