namespace SchemaBench.Queries;

/// <summary>Many examined for each returned: an index that fits badly, a deep page, or a big sum.</summary>
internal static class SelectivityRule
{
    private const string Rule = "many-examined";

    /// <param name="plan">The plan.</param>
    /// <param name="least">The fewest keys or documents that matter.</param>
    /// <param name="isExplained">Whether another finding already accounts for large totals.</param>
    public static Finding? Check(Plan plan, int least, bool isExplained) =>
        CheckIndexFit(plan, least) ?? (isExplained ? null : CheckTotals(plan, least));

    private static Finding? CheckIndexFit(Plan plan, int least)
    {
        // Above a sort or a limit, a stage returns fewer rows than matched.
        var access = plan.Stages.FirstOrDefault(stage =>
            stage.Name is "FETCH" or "IXSCAN" && !stage.WithInputs().Any(input => input.Name is "SORT" or "LIMIT"));
        var walked = access?.WithInputs().Sum(stage => stage.KeysExamined);
        if (walked >= least
            && walked >= 10 * Math.Max(1, access!.Returned ?? long.MaxValue / 10)
            && !plan.Stages.Any(stage => stage.Name == "SKIP"))
        {
            var message = $"It examines {Units.Count(walked)} keys to find {Units.Count(access.Returned)} matches.";
            var advice = FilterAdvice.For(IndexableQuery.Of(plan))
                ?? "The index has the filter's fields, but one that narrows little comes first. Try another order.";
            return PlanFindings.WithIndexFor(plan, Rule, message, advice) with { Excess = walked - access.Returned };
        }

        return null;
    }

    private static Finding? CheckTotals(Plan plan, int least)
    {
        var examined = new[] { plan.KeysExamined, plan.DocsExamined }.Max();
        var writes = plan.Stages.Any(stage =>
            stage.Name.Contains("UPDATE") || stage.Name.Contains("DELETE") || stage.Name == "COUNT");
        var isMany = examined >= 10L * least && examined >= 100 * Math.Max(1, plan.Returned ?? long.MaxValue / 100);
        if (writes || plan.BlockingSort || !isMany)
        {
            return null;
        }

        var unit = examined == plan.DocsExamined ? "documents" : "keys";
        var message = $"It examines {Units.Count(examined)} {unit} to return {Units.Count(plan.Returned)}.";
        var skipped = plan.Stages.Where(stage => stage.Name is "SKIP" or "$skip")
            .Sum(stage => stage.Fields.Number("$skip") ?? least);
        var advice = PipelineAdvice.For(plan) ?? (skipped >= least
            ? "Page by a range on the last key, not by skip."
            : "If it runs often, keep the sums precomputed or the data in buckets.");
        return new Finding(Rule, message, advice) { Excess = examined - plan.Returned };
    }
}
