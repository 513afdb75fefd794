using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>Judges a plan by its form, which is the same for five test documents as for millions.</summary>
internal static class FormFindings
{
    public static IEnumerable<Finding> Of(Plan plan, Explainer explainer)
    {
        var access = new Access(plan);
        var unions = access.Stages
            .Where(stage => stage.Name == "$unionWith")
            .SelectMany(union => PlanReader.Branches(union.Name, union.Argument))
            .OfType<Plan>();
        return OfAccess(access)
            .Concat(JoinRule.Check(access, explainer))
            .Concat(unions.SelectMany(branch => Of(branch, explainer)));
    }

    private static IEnumerable<Finding> OfAccess(Access access)
    {
        if (access.ReadsNothing)
        {
            return
            [
                new Finding(
                    RuleNames.NothingChecked,
                    $"The server made no plan, as {access.Plan.Namespace} doesn't exist or the filter can never match.",
                    "Create the collection with its indexes before the call, and use values that match test data."),
            ];
        }

        // On a few documents all plans are as quick, and the planner may pass over the one that real data would win.
        var rivals = access.Plan.Rejected.Select(rival => new Access(access.Plan with { Root = rival }));
        return rivals.Any(rival => !ScansAndSorts(rival).Any())
            ? ScansAndSorts(access with { IsPlannedWell = true })
            : ScansAndSorts(access);
    }

    private static IEnumerable<Finding> ScansAndSorts(Access access) =>
        new[] { ScanRule.Check(access), TopSortRule.Check(access) }.OfType<Finding>();
}
