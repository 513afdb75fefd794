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
        var followsScan = !sort
            .Inputs.SelectMany(input => input.WithInputs())
            .Any(stage => stage.Name is ['$', ..] or "GROUP");
        return PlanFindings.With(
            sort.Spilled ? "spilled-sort" : "blocking-sort",
            sort.Spilled
                ? $"Sorting {rows} spills to disk."
                : $"It sorts {rows} in memory before it returns the first.",
            followsScan ? IndexAdvisor.Suggest(plan) : null,
            "No index can give this order: sort fewer rows, or store the sort key where one index can reach it.");
    }
}
