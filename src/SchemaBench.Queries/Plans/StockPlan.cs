namespace SchemaBench.Queries;

/// <summary>
/// Finds where a plan of the classic query engine, the only one that the embedded engine has, is not the plan that a
/// stock server would run. From MongoDB 6.0 on, that hands some stages to its slot-based engine.
/// </summary>
internal static class StockPlan
{
    public const string HashJoin =
        "A stock server can run this unindexed $lookup as a hash join, with far less work, if the joined collection "
        + "has at most 10,000 documents.";

    public const string SlotBasedGroup =
        "A stock server runs this $group in its slot-based engine, at another speed.";

    /// <summary>The largest difference among the plans, as a sentence; null if none is known.</summary>
    public static string? Difference(IEnumerable<Plan> plans)
    {
        var stages = plans.SelectMany(plan => plan.Stages).ToList();
        if (stages.Exists(stage => IsPlainLookup(stage) && stage.Fields.Number("collectionScans") > 0))
        {
            return HashJoin;
        }

        return stages.Exists(stage => stage.Name == "$group" && FollowsQuery(stage)) ? SlotBasedGroup : null;
    }

    /// <summary>A join with a pipeline of its own stays in the classic engine.</summary>
    private static bool IsPlainLookup(PlanStage stage) =>
        stage.Name == "$lookup" && stage.Argument.Contains("foreignField") && !stage.Argument.Contains("pipeline");

    /// <summary>Only the first stages of a pipeline are handed over, up to the first that can't be.</summary>
    private static bool FollowsQuery(PlanStage stage) => stage.Inputs switch
    {
        [{ Name: "$group" or "$_internalUnpackBucket" } input] => FollowsQuery(input),
        [var input] when IsPlainLookup(input) => !input.Argument.Contains("unwinding") && FollowsQuery(input),
        [var input] => !input.Name.StartsWith('$'),
        _ => false,
    };
}
