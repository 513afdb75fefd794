namespace SchemaBench.Queries;

internal static class CollectionScanRule
{
    public static Finding? Check(Plan plan, int least)
    {
        var scans = plan.Stages.Where(stage => stage.IsCollectionScan).ToList();
        var filtered = scans.Exists(scan => scan.Fields.Document("filter") is { ElementCount: > 0 });
        var read = scans.Exists(scan => scan.DocsExamined is not null)
            ? scans.Sum(scan => scan.DocsExamined)
            : plan.DocsExamined;
        if (scans.Count == 0 || read < least || (read is null && !filtered))
        {
            return null;
        }

        var kept = scans.TrueForAll(scan => scan.Returned is not null)
            ? $" and keeps {Units.Count(scans.Sum(scan => scan.Returned))}"
            : "";
        var message = read is null
            ? "It scans the whole collection; explain(\"executionStats\") would show how much that is."
            : $"A collection scan reads {Units.Count(read)} documents{kept}.";
        var advice = filtered
            ? "No ordinary index can serve this filter: filter on a plain field as well, or use an index made for it."
            : "It starts without a filter, so no index can help: filter first, or keep the result precomputed.";
        return PlanFindings.WithIndexFor(plan, "collection-scan", message, advice);
    }
}
