using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>What is known of the joins whose work a plan leaves out.</summary>
internal static class HiddenJoins
{
    /// <summary>The collections that the query's joins read, with those of the stages inside a join.</summary>
    public static IEnumerable<string> Collections(Plan plan) =>
        (plan.Command?.Pipeline.AllStages ?? [])
            .Where(stage => stage.Name is "$lookup" or "$graphLookup")
            .SelectMany(join => new Pipeline([join]).AllStages)
            .Select(stage => stage.OtherCollection)
            .OfType<BsonString>()
            .Select(name => name.Value);

    /// <summary>How many scans of a collection the plan does show. Each shard's counts as one.</summary>
    public static int ShownScans(Plan plan, string collection)
    {
        int Count(PlanStage stage, string? source) => stage switch
        {
            { Name: "COLLSCAN" } => source == collection ? 1 : 0,
            { Name: "$unionWith", Inputs: [var main, var branch] } =>
                Count(main, source) + Count(branch, stage.Argument.Text("coll")),
            _ => stage.Inputs.Sum(input => Count(input, source)),
        };

        return Count(plan.Root, plan.Command?.Collection);
    }
}
