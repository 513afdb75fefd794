using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>
/// A router that pages over several shards asks each for skip + limit rows, and skips them itself. But its
/// <c>explain</c> hands the skip to each shard, and so shows a plan that never runs.
/// </summary>
internal static class RoutedSkip
{
    public static bool IsMisplanned(Plan plan) =>
        plan.Root is { Name: "SHARD_MERGE" or "SHARD_MERGE_SORT", Inputs.Count: > 1 }
        && plan.Command?.Kind is null or CommandKind.Find
        && plan.Stages.Any(stage => stage.Name == "SKIP");

    /// <summary>The plan of what the shards are really asked, below the router's own skip.</summary>
    public static Plan Replan(MongoCommand find, Func<MongoCommand, Plan> explain)
    {
        var (skip, limit) = (Amount(find.Skip), Amount(find.Limit));
        var plan = explain(find with { Skip = null, Limit = limit > 0 ? skip + limit : null });
        var returned = Math.Clamp((plan.Returned ?? 0) - skip, 0, limit > 0 ? limit : long.MaxValue);
        return plan with
        {
            Root = new("SKIP", new BsonDocument("nReturned", returned), [plan.Root]),
            Command = find,
            Returned = returned,
            IsRecounted = true,
        };
    }

    private static long Amount(BsonValue? value) => value is { IsNumeric: true } ? Math.Abs(value.ToInt64()) : 0;
}
