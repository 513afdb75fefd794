namespace SchemaBench.Queries;

internal static class SortRule
{
    public static Finding? Check(Plan plan, int least)
    {
        static long? Rows(PlanStage sort) =>
            sort.Inputs.Max(input =>
                input.WithInputs().Select(s => s.Returned).FirstOrDefault(n => n > 0) ?? input.Returned);

        // A pipeline's own sort of unknown size is most often of a few grouped rows.
        var sort = plan
            .Stages.Where(stage => stage.IsBlockingSort)
            .FirstOrDefault(stage =>
                stage.Spilled || Rows(stage) >= least || (Rows(stage) is null && stage.Name == "SORT"));
        if (sort is null)
        {
            return null;
        }

        var rows = Rows(sort) is { } count ? $"{Units.Count(count)} documents" : "all matches";
        var inFacet = plan.Stages.Any(stage => stage.Name == "$facet" && stage.Inputs.Skip(1)
            .Any(branch => branch.WithInputs().Contains(sort)));
        var followsScan = !inFacet && !sort
            .Inputs.SelectMany(input => input.WithInputs())
            .Any(stage => stage.Name is ['$', ..] or "GROUP");
        var (rule, message) = sort.Spilled
            ? ("spilled-sort", $"Sorting {rows} spills to disk.")
            : ("blocking-sort", $"It sorts {rows} in memory before it returns the first.");
        var advice = PipelineAdvice.For(plan) ?? (inFacet
            ? "A sort inside $facet can't use an index."
            : "No index is suggested for this order: sort fewer rows, or store the sort key and index it.");
        var finding = followsScan ? PlanFindings.WithIndexFor(plan, rule, message, advice) : new(rule, message, advice);
        return finding with { Excess = Rows(sort) };
    }
}
