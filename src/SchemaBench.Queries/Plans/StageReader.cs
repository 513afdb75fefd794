using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Reads the query planner's part of an explain into a tree of stages.</summary>
internal static class StageReader
{
    /// <summary>From a document that has <c>queryPlanner</c>, <c>executionStats</c> or both.</summary>
    public static PlanStage Read(BsonDocument explain) =>
        Read(
            explain.Document("queryPlanner")?.Document("winningPlan"),
            explain.Document("executionStats")?.Document("executionStages"));

    /// <summary>A plan that was not run.</summary>
    public static PlanStage Planned(BsonDocument plan) => Read(plan, null);

    private static PlanStage Read(BsonDocument? planned, BsonDocument? executed)
    {
        // The slot-based engine runs other stages than the planner names; node ids tie the two together.
        if (planned?.Document("queryPlan") is { } logical)
        {
            var slots = executed is null ? null : Flatten(executed).ToLookup(stage => stage.Number("planNodeId"));
            return Tree(logical, slots);
        }

        if (planned?.Documents("shards").ToList() is { Count: > 0 } shards)
        {
            var ran = executed?.Documents("shards").ToList() ?? [];
            var inputs = shards.Select(shard => ReadShard(shard, ran)).ToList();
            return new PlanStage(planned.Text("stage") ?? "SHARDS", executed ?? planned, inputs);
        }

        return WithPlannedNames(Tree(executed ?? planned ?? [], null));
    }

    /// <summary>Without the planner's part, only the slot-based engine's own names show its scans and sorts.</summary>
    private static PlanStage WithPlannedNames(PlanStage stage)
    {
        var inputs = stage.Inputs.Select(WithPlannedNames).ToList();
        if (stage.Name is not [>= 'a' and <= 'z', ..])
        {
            return stage with { Inputs = inputs };
        }

        // The query's own scan is the plan's first node. A later one belongs to a join.
        var name = stage.Name switch
        {
            "scan" when stage.Fields.Number("planNodeId") is null or 1 => "COLLSCAN",
            "sort" => "SORT",
            _ => stage.Name,
        };
        return new PlanStage(name, WithFigures(stage.Fields, [stage.Fields]), inputs);
    }

    public static PlanStage Shard(string name, PlanStage plan) => new($"shard {name}", [], [plan]);

    private static PlanStage ReadShard(BsonDocument planned, List<BsonDocument> ran)
    {
        var name = planned.Text("shardName");
        var executed = ran.Find(shard => shard.Text("shardName") == name)?.Document("executionStages");
        return Shard(name ?? "", Read(planned.Document("winningPlan"), executed));
    }

    private static PlanStage Tree(BsonDocument stage, ILookup<long?, BsonDocument>? slots)
    {
        var ran = slots?[stage.Number("planNodeId")].ToList();
        var fields = ran is { Count: > 0 } ? WithFigures(stage, ran) : stage;
        var inputs = Inputs(stage).Select(input => Tree(input, slots)).ToList();
        return new PlanStage(stage.Text("stage") ?? "?", fields, inputs);
    }

    /// <summary>A planned stage with the figures of the slot-based stages that ran for it.</summary>
    private static BsonDocument WithFigures(BsonDocument stage, List<BsonDocument> ran)
    {
        var keys = ran.Max(s => s.Number("keysExamined")) ?? Reads(ran.Where(ReadsIndex));
        var docs = Reads(ran.Where(s => !ReadsIndex(s)));
        return new BsonDocument(stage.Elements)
            .Set("nReturned", BsonValue.Create(ran[0].Number("nReturned")))
            .Set("keysExamined", BsonValue.Create(keys))
            .Set("docsExamined", BsonValue.Create(docs))
            .Set("usedDisk", ran.Exists(s => s.Flag("usedDisk") || s.Number("spills") > 0));
    }

    /// <summary>The first slot-based plans don't name the index.</summary>
    private static bool ReadsIndex(BsonDocument stage) =>
        stage.Contains("indexName") || stage.Text("stage") is "ixseek" or "ixscan";

    private static long? Reads(IEnumerable<BsonDocument> stages)
    {
        var reads = stages.Select(stage => stage.Number("numReads")).OfType<long>().ToList();
        return reads.Count > 0 ? reads.Sum() : null;
    }

    private static IEnumerable<BsonDocument> Flatten(BsonDocument stage) =>
        Inputs(stage).SelectMany(Flatten).Prepend(stage);

    private static IEnumerable<BsonDocument> Inputs(BsonDocument stage) =>
        stage.Names.SelectMany(name => InputsUnder(stage, name)).OfType<BsonDocument>();

    private static IEnumerable<BsonDocument?> InputsUnder(BsonDocument stage, string name) => name switch
    {
        "inputStages" => stage.Documents(name),
        "shards" => stage.Documents(name).Select(shard => shard.Document("executionStages")),
        _ when name.EndsWith("Stage", StringComparison.Ordinal) => [stage.Document(name)],
        _ => [],
    };
}
