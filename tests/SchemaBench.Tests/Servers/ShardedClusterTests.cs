using SchemaBench.Queries;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Servers;

/// <summary>The router's replies have the forms that the manual gives for listShards, $collStats and explain.</summary>
public class ShardedClusterTests
{
    private const string Router = "{ msg: 'isdbgrid' }";
    private static readonly BsonDocument Ok = new("ok", 1);

    [Fact]
    public async Task RangedKey_IsSplitEvenlyAndMovedBeforeTheFirstDocument()
    {
        using var router = new ScriptedServer(Router, ThreeShards);

        await VerifyAsync(router, "shardKey: '{ name: 1, n: 1 }'");

        var steps = router.Commands("enableSharding", "shardCollection", "split", "moveChunk", "insert")
            .Where(command => command[0].AsString.Split('.')[^1] == "c" || command.Contains("enableSharding"))
            .ToList();
        Assert.Equal(
            ["shardCollection", "split", "split", "moveChunk", "moveChunk", "moveChunk", "insert"],
            steps.Select(step => step.FirstName()));
        var moves = steps.FindAll(step => step.Contains("moveChunk"));
        Assert.Equal(["a", "b", "c"], moves.Select(move => move["to"].AsString));
        BsonValue[] edges =
        [
            BsonDocument.Parse("{ name: MinKey, n: MinKey }"), steps[1]["middle"], steps[2]["middle"],
            BsonDocument.Parse("{ name: MaxKey, n: MaxKey }"),
        ];
        Assert.Equal(edges.Zip(edges.Skip(1), (low, high) => new BsonArray { low, high }), moves.Select(m => m["bounds"]));

        // The server compares text by its bytes, so every capital comes first.
        static string Key(BsonValue key) => $"{key["name"]} {key["n"].AsInt32:D5}";
        var below = steps[^1].Documents("documents").CountBy(document =>
            edges[1..3].Count(edge => string.CompareOrdinal(Key(edge), Key(document)) <= 0));
        Assert.Equal([100, 100, 100], below.Select(part => part.Value));
    }

    [Theory]
    [InlineData("shardKey: '{ name: \"hashed\" }'", "", null)]
    [InlineData("shardKey: '{ name: 1, n: \"hashed\" }'", ".c", "name,n")]
    [InlineData(
        "shardKey: '{ name: 1 }', options: '{ timeseries: { timeField: \"at\", metaField: \"name\" } }'",
        ".system.buckets.c",
        "meta")]
    public async Task OtherKeys_AreSplitAsTheServerNamesThem(string declaration, string space, string fields)
    {
        using var router = new ScriptedServer(Router, ThreeShards);

        await VerifyAsync(router, declaration);

        var splits = router.Commands("split");
        Assert.Equal(fields is null ? 0 : 2, splits.Count);
        Assert.All(splits, split => Assert.EndsWith(space, split[0].AsString));
        Assert.All(splits, split => Assert.Equal(fields, string.Join(',', split["middle"].AsBsonDocument.Names)));
    }

    [Fact]
    public async Task Report_GivesEachShardsShareAndTheShardsThatAQueryReached()
    {
        using var router = new ScriptedServer(Router, ThreeShards);

        var study = await VerifyAsync(router, "shardKey: '{ n: 1 }'");

        Assert.Equal(new() { ["a"] = 240, ["b"] = 60, ["c"] = 0 }, study.Designs[0].Storage.Collections[0].Shards);
        Assert.Equal((2, 2), (study.Cases[0].Work.Shards, study.Cases[0].Commands[0].Shards));
        var report = MarkdownWriter.Write(RunReport.Build(Made.Run() with { Studies = [study] }));
        Assert.Contains("| 80% | 20% | 0% |", report);
        Assert.Contains("| ≥0 | ≥14 | 1 | 2 |", report);
        Assert.Contains("The shard a holds 80% of c.", report);
    }

    [Fact]
    public async Task User_WhoMayNotSplit_IsToldTheRole()
    {
        using var router = new ScriptedServer(Router, (command, pass) => command.Contains("split")
            ? ScriptedServer.Error(13, "Unauthorized", "not authorized on admin to execute command")
            : ThreeShards(command, pass));

        var error = await Assert.ThrowsAsync<ServerException>(() => VerifyAsync(router, "shardKey: '{ n: 1 }'"));

        Assert.Contains("split was refused. Give the user the role clusterManager", error.Message);
    }

    [Fact]
    public async Task SplitPoints_OfMoreDocumentsThanAreSampled_CutEvenly()
    {
        var database = (await TestServer.GetAsync()).Client.GetDatabase("split-points");
        var documents = Enumerable.Range(0, 40_000).Select(n => new BsonDocument("a", new BsonDocument("b", n)));

        var points = await SplitPoints.FindAsync(database, DocumentStream.Of(documents), ["a.b"], 4, default);

        Assert.Equal([10, 20, 30], points.Select(point => Math.Round(point[0].AsInt32 / 1000.0)));
        Assert.Empty(await SplitPoints.FindAsync(database, DocumentStream.Of(documents.Take(9)), ["none"], 4, default));
    }

    [Fact]
    public void Join_OnOneServer_IsNoLowerBound() => Assert.False(PlanReader.Read(ShardsPlan()).IsLowerBound);

    private static async Task<StudyResult> VerifyAsync(ScriptedServer router, string declaration)
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(sandbox.Write("study.yaml", $$"""
            data:
              c:
                count: 3000
                fields: { n: { sequence: 1 }, name: { oneOf: [a, B, c, D, e, F] }, at: { sequence: 2025-01-01 } }
            operations: { read: { } }
            designs:
              only:
                collections: { c: { from: c, {{declaration}} } }
                operations: { read: 'db.c.findOne({ n: 1 })' }
            """));
        return await TestServer.VerifyAsync(TestServer.Smoke(study), uri: router.Uri);
    }

    private static BsonDocument ShardsPlan() => BsonDocument.Parse("""
        { stages: [
          { $cursor: { executionStats: { totalKeysExamined: 0, totalDocsExamined: 5, executionStages: { stage: "COLLSCAN" } } } },
          { $lookup: { from: "d" }, totalKeysExamined: 0, totalDocsExamined: 2 }] }
        """);

    private static BsonDocument ThreeShards(BsonDocument command, Func<BsonDocument, BsonDocument> pass)
    {
        static BsonDocument Rows(params string[] rows) => BsonDocument.Parse(
            $"{{ cursor: {{ firstBatch: [{string.Join(',', rows)}], id: NumberLong(0), ns: 'a.b' }}, ok: 1 }}");
        return command.FirstName() switch
        {
            "listShards" => BsonDocument.Parse(
                "{ shards: [{ _id: 'a' }, { _id: 'b' }, { _id: 'c' }, { _id: 'leaving', draining: true }], ok: 1 }"),
            "shardCollection" or "split" or "moveChunk" => Ok,
            "find" when command["$db"] == "config" =>
                Rows($"{{ _id: '{command["filter"]["_id"]["$in"][1]}', key: {{ meta: 1 }} }}"),
            "aggregate" when command["pipeline"][0].AsBsonDocument.Contains("$collStats") => Rows(
                "{ shard: 'a', storageStats: { count: 240, size: 2400 } }",
                "{ shard: 'b', storageStats: { count: 60, size: 600 } }"),
            "explain" => new BsonDocument("shards", new BsonDocument { ["a"] = ShardsPlan(), ["b"] = ShardsPlan() })
                .AddRange(Ok),
            _ => pass(command),
        };
    }
}
