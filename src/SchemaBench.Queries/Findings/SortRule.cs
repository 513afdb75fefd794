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
        var (rule, message) = sort.Spilled
            ? ("spilled-sort", $"Sorting {rows} spills to disk.")
            : ("blocking-sort", $"It sorts {rows} in memory before it returns the first.");
        const string Advice =
            "No index can give this order: sort fewer rows, or store the sort key where one index can reach it.";
        return followsScan ? PlanFindings.WithIndexFor(plan, rule, message, Advice) : new(rule, message, Advice);
    }
}
