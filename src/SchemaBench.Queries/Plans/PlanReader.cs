using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Reads a reply to <c>explain</c> by its structure: a query, a pipeline, or either on each shard.</summary>
internal static class PlanReader
{
    /// <summary>How many rows a shard sends before the router asks for more.</summary>
    private const int FirstBatch = 101;

    /// <summary>Null if the document isn't an explain.</summary>
    public static Plan? Read(BsonDocument explain)
    {
        var plan = ByStructure(explain);
        return plan is null ? null : plan with { Command = Command(explain.Document("command") ?? []) ?? plan.Command };
    }

    /// <summary>Where a tool has sorted the fields, <c>$db</c> has taken the place of the command's name.</summary>
    private static MongoCommand? Command(BsonDocument body)
    {
        string[] names = ["find", "aggregate", "count", "distinct", "findAndModify", "update", "delete"];
        var name = body.FirstName().StartsWith('$') ? Array.Find(names, body.Contains) : null;
        return WireFormat.Read(body, name).FirstOrDefault();
    }

    private static Plan? ByStructure(BsonDocument explain)
    {
        if (explain.Document("shards") is { } shards)
        {
            return Sharded(shards, explain.Document("splitPipeline"));
        }

        return explain.Documents("stages").Any() ? Pipeline(explain.Documents("stages"), null) : Query(explain);
    }

    private static Plan? Query(BsonDocument explain)
    {
        var (planner, stats) = (explain.Document("queryPlanner"), explain.Document("executionStats"));
        if (planner?.Document("winningPlan") is null && stats?.Document("executionStages") is null)
        {
            return null;
        }

        var local = planner?.Document("winningPlan")?.Documents("shards").FirstOrDefault() ?? planner;
        var root = StageReader.Read(explain);
        var plan = new Plan
        {
            Namespace = local?.Text("namespace"),
            ParsedQuery = local?.Document("parsedQuery"),
            Collation = local?.Document("collation"),
            Root = root,
            Rejected = local?.Documents("rejectedPlans").Select(StageReader.Planned) ?? [],
            Returned = stats?.Number("nReturned"),
            KeysExamined = stats?.Number("totalKeysExamined"),
            DocsExamined = stats?.Number("totalDocsExamined"),
            TimeMs = stats?.Number("executionTimeMillis"),
            IsUpperBound = root.Inputs.Count(input => input.IsShard) > 1
                && root.Inputs.Any(shard => shard.Inputs is [{ Returned: > FirstBatch }] && IsLimited(shard)),
        };
        var search = new BsonDocument
        {
            ["queryPlanner"] = planner?.Document("winningPlan")?.Document("inputStage") ?? [],
            ["executionStats"] = stats?.Document("inputStage") ?? [],
        };
        return root.Name == "SHARD_WRITE" && Query(search) is { } found ? TwoPhase(found, plan) : plan;
    }

    /// <summary>A sort in memory has examined everything before it gives its first row.</summary>
    private static bool IsLimited(PlanStage shard) =>
        shard.WithInputs().Any(stage => stage.Name is "LIMIT" or "$limit")
        && !shard.WithInputs().Any(stage => stage.IsBlockingSort || stage.Name is "$group" or "GROUP");

    /// <summary>
    /// A write of one document without the shard key first searches the shards, and then writes by <c>_id</c>. The
    /// explain's totals are those of the second phase alone.
    /// </summary>
    private static Plan TwoPhase(Plan search, Plan write) => search with
    {
        Root = write.Root with { Inputs = [.. write.Root.Inputs, search.Root] },
        Returned = write.Returned,
        KeysExamined = Sum([search.KeysExamined, write.KeysExamined]),
        DocsExamined = Sum([search.DocsExamined, write.DocsExamined]),
        TimeMs = Sum([search.TimeMs, write.TimeMs]),
        IsRecounted = true,
    };

    private static Plan? Pipeline(IEnumerable<BsonDocument> stages, Plan? plan)
    {
        // Each stage is one level of the tree, which is walked by recursion.
        foreach (var stage in stages.Take(1000))
        {
            if (stage.Names.FirstOrDefault(name => name.StartsWith('$')) is not { } name)
            {
                continue;
            }

            var cursor = stage.Document(name) is { } argument ? Query(argument) : null;
            plan = cursor ?? Append(plan, name, stage);
        }

        return plan;
    }

    /// <summary>The plans of the pipelines inside a stage.</summary>
    public static IEnumerable<Plan?> Branches(string name, BsonDocument argument) => name switch
    {
        "$unionWith" => [Pipeline(argument.Documents("pipeline"), null) ?? Read(argument.Document("pipeline") ?? [])],
        "$facet" => argument.Names.Select(facet => Pipeline(argument.Documents(facet), null)),
        _ => [],
    };

    private static Plan Append(Plan? input, string name, BsonDocument stage)
    {
        var branches = Branches(name, stage.Document(name) ?? []).OfType<Plan>().ToList();
        var keys = stage.Number("totalKeysExamined") ?? Sum(branches.Select(branch => branch.KeysExamined));
        var docs = stage.Number("totalDocsExamined") ?? Sum(branches.Select(branch => branch.DocsExamined));
        var isJoin = name is "$lookup" or "$graphLookup" or "$unionWith";
        var root = new PlanStage(name, stage, [.. branches.Prepend(input).OfType<Plan>().Select(plan => plan.Root)]);
        return (input ?? new Plan { Root = root }) with
        {
            Root = root,
            Returned = stage.Number("nReturned"),
            KeysExamined = Sum([input?.KeysExamined, keys]),
            DocsExamined = Sum([input?.DocsExamined, docs]),
            TimeMs = new[] { input?.TimeMs, stage.Number("executionTimeMillisEstimate") }.Max(),
            IsLowerBound =
                input?.IsLowerBound == true || (isJoin && docs is null) || branches.Exists(b => b.IsLowerBound),
        };
    }

    private static Plan? Sharded(BsonDocument shards, BsonDocument? split)
    {
        var plans = new List<Plan>();
        foreach (var shard in shards)
        {
            if (shard.Value is BsonDocument explain && Read(explain) is { } plan)
            {
                plans.Add(plan with { Root = StageReader.Shard(shard.Name, plan.Root) });
            }
        }

        if (plans.Count == 0)
        {
            return null;
        }

        var merged = plans[0] with
        {
            Root = new PlanStage("SHARDS", [], [.. plans.Select(plan => plan.Root)]),
            Returned = Sum(plans.Select(plan => plan.Returned)),
            KeysExamined = Sum(plans.Select(plan => plan.KeysExamined)),
            DocsExamined = Sum(plans.Select(plan => plan.DocsExamined)),
            TimeMs = plans.Max(plan => plan.TimeMs),
            IsLowerBound = plans.Exists(plan =>
                plan.IsLowerBound || plan.Stages.Any(stage => stage.Name is "$lookup" or "$graphLookup")),
            IsUpperBound = plans.Count > 1
                && split?.Documents("mergerPart").Any(stage => stage.Contains("$limit")) == true
                && plans.Exists(plan => plan.Returned > FirstBatch && IsLimited(plan.Root)),
        };

        // The merging part isn't run by explain, so after any real stage in it the final count is unknown.
        return Pipeline(split?.Documents("mergerPart").Where(stage => !stage.Contains("$mergeCursors")) ?? [], merged);
    }

    private static long? Sum(IEnumerable<long?> parts) =>
        parts.Aggregate((long?)null, (sum, part) => part is null ? sum : (sum ?? 0) + part);
}
