using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Runs every rule on a plan.</summary>
internal static class PlanFindings
{
    /// <summary>Below this many documents or keys, no plan is slow enough to be worth a reader's attention.</summary>
    public const int Matters = 1000;

    /// <param name="plan">The plan.</param>
    /// <param name="times">How often one request runs it. A small scan matters when it is repeated.</param>
    public static List<Finding> Of(Plan plan, int times = 1)
    {
        var least = Math.Max(10, Matters / times);
        var (scans, joins) =
            (CollectionScanRule.Check(plan, least).ToList(), LookupScanRule.Check(plan, least).ToList());
        Finding?[] findings =
        [
            .. scans,
            .. joins,
            SortRule.Check(plan, least),
            scans.Count == 0 ? SelectivityRule.Check(plan, least, isExplained: joins.Count > 0) : null,
            CoveredRule.Check(plan),
        ];
        return [.. findings.OfType<Finding>().Select(finding => finding with { Excess = finding.Excess * times })];
    }

    /// <summary>A finding whose remedy is the indexes, if there are any to suggest, or else the given advice.</summary>
    public static Finding With(string rule, string message, List<IndexSpec> indexes, string otherwise) =>
        new(rule, message, indexes is [] ? otherwise : $"Try {string.Join(" and ", indexes)}") { Indexes = indexes };

    /// <summary>The same, with the indexes that the plan's query wants.</summary>
    public static Finding WithIndexFor(Plan plan, string rule, string message, string otherwise)
    {
        var site = IndexSites.Of(plan);
        var keysInUse = plan.Stages.Select(stage => stage.Fields.Document("keyPattern")).OfType<BsonDocument>();
        var indexes = site is null
            ? []
            : IndexAdvisor.Choices(site with { Query = site.Query with { Hint = null } }).Beyond([.. keysInUse]);
        const string Forced = "A hint or a sort by $natural forces this plan.";
        return indexes is [] || site?.Query.Hint is null
            ? With(rule, message, indexes, otherwise)
            : new(rule, message, $"{Forced} Remove it, and try {string.Join(" and ", indexes)}");
    }
}
