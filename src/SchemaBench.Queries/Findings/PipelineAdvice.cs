namespace SchemaBench.Queries;

/// <summary>What to change in a pipeline whose work is due to the order of its stages.</summary>
internal static class PipelineAdvice
{
    /// <summary>Null if the plan doesn't show its pipeline, or that has none of the known faults.</summary>
    public static string? For(Plan plan)
    {
        List<Stage> stages = [.. plan.Command?.Pipeline.Stages ?? []];
        return SortInFacet(stages) ?? FirstOfEachGroup(plan)
            ?? stages.Select((_, place) => JoinAt(stages, place)).FirstOrDefault(advice => advice is not null);
    }

    private static string? SortInFacet(List<Stage> stages) =>
        stages.Find(stage =>
            stage.Name is not ("$match" or "$project" or "$set" or "$addFields")) is { Name: "$facet" } facet
        && facet.Pipelines.Any(branch => branch.Stages.FirstOrDefault(stage => stage.Name != "$match")?.Name == "$sort")
            ? "A sort inside $facet can't use an index. Sort before the $facet, or ask for the page on its own."
            : null;

    private static string? FirstOfEachGroup(Plan plan) =>
        IndexSites.Of(plan) is { GroupOrder: { } order } site
        && IndexAdvisor.Design(site.Collection, site.Query with { Sort = order }) is { } wanted
        && !plan.Stages.Any(stage => stage.Name == "DISTINCT_SCAN")
            ? $"Only one row of each group is needed. Sort by {ShellWriter.Line(order)} before the $group, so that "
                + $"the server can skip from group to group on {wanted.Index}"
            : null;

    private static string? JoinAt(List<Stage> stages, int place)
    {
        if (Join.At(stages, place) is not { As: var name, From: var from })
        {
            return null;
        }

        // The fields that hold what was joined, or are computed from it.
        HashSet<string> joined = [name.Head()];
        bool Reads(Stage stage) => stage.Reads?.Any(path => joined.Contains(path.Head())) != false;
        foreach (var stage in stages[(place + 1)..])
        {
            switch (stage.Name)
            {
                case "$limit":
                    return $"Every row is joined to {from} before the page is cut. Sort and limit first, and then "
                        + "join. That gives the same rows if the join neither drops nor repeats any.";
                case "$count":
                    return $"The rows are only counted. Leave out the join to {from}, if it drops and repeats none.";
                case "$match" or "$sort" when Reads(stage):
                    return stage.Name == "$match"
                        ? $"Every row is joined to {from} before the filter on {name}. Test inside the join, or "
                            + $"start from {from}."
                        : $"The order depends on {from}. Store the value to sort by in each row, and index it.";
                case "$set" or "$addFields" or "$lookup" or "$project" when Reads(stage):
                    joined.UnionWith(stage.Writes?.Select(Dotted.Head) ?? stage.Fields.Names);
                    break;
                case "$set" or "$addFields" or "$lookup" or "$project" or "$match" or "$sort" or "$skip" or "$unwind":
                    break;
                default:
                    return null;
            }
        }

        return null;
    }
}
