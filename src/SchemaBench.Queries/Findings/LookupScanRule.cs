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

    /// <summary>For a join that the plans don't show, where an index would spare its scans.</summary>
    public static Finding? Check(JoinResult joined, IEnumerable<Plan> plans)
    {
        var lacking = (
            from plan in plans
            from site in IndexSites.Joins([.. plan.Command?.Pipeline.Stages ?? []])
            where site.Collection == joined.Collection
            let query = site.Query with { Collation = IndexableQuery.Of(plan).Collation }
            from index in IndexAdvisor.Choices(site with { Query = query }).Beyond([])
            where !IsAmong(index, joined.Indexes ?? [])
            select index).DistinctBy(index => $"{index}").ToList();
        if (joined.DocsScanned is not (>= PlanFindings.Matters and var docs) || lacking.Count == 0)
        {
            return null;
        }

        var message = $"A join scans {joined.Collection}, reading up to {Units.Count(docs)} documents.";
        return PlanFindings.With("lookup-scan", message, lacking, "") with { Excess = (long)docs };
    }

    /// <summary>Only the names of the indexes in use are known.</summary>
    private static bool IsAmong(IndexSpec index, IEnumerable<string> used) =>
        used.Any(name => index.Key.Names.Any(field => name.StartsWith($"{field}_", StringComparison.Ordinal)));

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
            .Where(index => !IsAmong(index, stage.Indexes))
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
