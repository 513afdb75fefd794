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
        var scan = CollectionScanRule.Check(plan, least);
        Finding?[] findings =
        [
            scan,
            LookupScanRule.Check(plan, least),
            SortRule.Check(plan, least),
            scan is null ? SelectivityRule.Check(plan, least) : null,
            CoveredRule.Check(plan),
        ];
        return [.. findings.OfType<Finding>()];
    }

    /// <summary>
    /// A finding whose remedy is the index, if there is one to suggest, and otherwise the given advice.
    /// </summary>
    public static Finding With(string rule, string message, IndexSuggestion? index, string otherwise) =>
        new(rule, message, index is null ? otherwise : $"Try {index}") { Index = index };

    /// <summary>The same, with the index that the plan's query wants.</summary>
    public static Finding WithIndexFor(Plan plan, string rule, string message, string otherwise)
    {
        var query = IndexableQuery.Of(plan);
        var index = IndexAdvisor.Suggest(plan, query with { Hint = null });
        return index is null || query.Hint is null
            ? With(rule, message, index, otherwise)
            : new(rule, message, $"A hint or a sort by $natural forces this plan. Remove it, and try {index}");
    }
}
