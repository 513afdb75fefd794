namespace SchemaBench.Queries;

internal static class CollectionScanRule
{
    private const string Rule = "collection-scan";

    /// <summary>One for the query's own collection, and one for each that a <c>$unionWith</c> scans.</summary>
    public static IEnumerable<Finding> Check(Plan plan, int least)
    {
        var unions = plan.Stages.Where(stage => stage is { Name: "$unionWith", Inputs.Count: > 1 })
            .Select(union => new Plan
            {
                Namespace = $".{union.Argument.Text("coll")}",
                Root = union.Inputs[^1],
                ParsedQuery = union.Inputs[^1].WithInputs().Last().Fields.Document("filter"),
                Collation = IndexableQuery.Of(plan).Collation,
            })
            .ToList();
        return unions.Prepend(plan)
            .Select(part => Check(part, part.Stages.Except(InOthers(part, unions)), least))
            .OfType<Finding>();
    }

    private static IEnumerable<PlanStage> InOthers(Plan part, List<Plan> unions) =>
        unions.Where(union => union.Root != part.Root && part.Stages.Contains(union.Root)).SelectMany(u => u.Stages);

    private static Finding? Check(Plan plan, IEnumerable<PlanStage> own, int least)
    {
        var scans = own.Where(stage => stage.IsCollectionScan).ToList();
        var filtered = scans.Exists(scan => scan.Fields.Document("filter") is { ElementCount: > 0 });
        var read = scans.Exists(scan => scan.DocsExamined is not null)
            ? scans.Sum(scan => scan.DocsExamined)
            : plan.DocsExamined;
        if (scans.Count == 0 || read < least || (read is null && !filtered))
        {
            return null;
        }

        var kept = scans.TrueForAll(scan => scan.Returned is not null) ? scans.Sum(scan => scan.Returned) : null;
        var message = read is null
            ? "It scans the whole collection; explain(\"executionStats\") would show how much that is."
            : $"A collection scan reads {Units.Count(read)} documents"
                + (kept is null ? "." : $" and keeps {Units.Count(kept)}.");
        var advice = filtered
            ? FilterAdvice.For(IndexableQuery.Of(plan)) ?? "No ordinary index is suggested for this filter."
            : PipelineAdvice.For(plan)
                ?? "It starts without a filter, so it reads everything: filter first, or keep the result precomputed.";
        return PlanFindings.WithIndexFor(plan, Rule, message, advice) with
        {
            Excess = read - (filtered ? kept ?? 0 : 0),
        };
    }
}
