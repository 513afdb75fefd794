using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Servers;
using SchemaBench.Studies;

namespace SchemaBench.Tests.Queries;

public class WorkCountTests
{
    [Fact]
    public async Task Write_OnAServerThatKeepsYielding_CountsEachDocumentOnce()
    {
        await using var server = await TestServer.StartEmbeddedAsync();
        var database = server.Client.GetDatabase("yields");
        await database.GetCollection<BsonDocument>("c")
            .InsertManyAsync(Enumerable.Range(0, 80).Select(_ => new BsonDocument { ["a"] = 1, ["b"] = 1 }));

        // With two plans to try, the documents are found before the update starts, and so before a yield.
        await database.RunCommandAsync<BsonDocument>(
            "{ createIndexes: 'c', indexes: [{ key: { a: 1 }, name: 'a' }, { key: { b: 1 }, name: 'b' }] }");
        await server.Admin.RunCommandAsync<BsonDocument>("{ setParameter: 1, internalQueryExecYieldIterations: 1 }");

        var plan = PlanReader.Read(await database.RunCommandAsync<BsonDocument>("""
            { explain: { update: "c", updates: [{ q: { a: 1, b: 1 }, u: { $inc: { n: 1 } }, multi: true }] },
              verbosity: "executionStats" }
            """));

        Assert.Equal(80, plan.SteadyDocsExamined);
        Assert.True(plan.DocsExamined > 80, $"The total is {plan.DocsExamined}, so nothing was fetched again.");
    }

    [Fact]
    public void Write_OnShards_CountsTheStagesOfEach()
    {
        var plan = PlanReader.Read(BsonDocument.Parse("""
            { queryPlanner: { winningPlan: { stage: "SHARD_WRITE", shards: [{ shardName: "a" }, { shardName: "b" }] } },
              executionStats: { totalDocsExamined: 97, executionStages: { stage: "SHARD_WRITE", shards: [
                { shardName: "a", executionStages: { stage: "UPDATE", inputStage: { docsExamined: 50 } } },
                { shardName: "b", executionStages: { stage: "UPDATE", inputStage: { docsExamined: 31 } } }] } } }
            """));

        Assert.Equal(81, plan.SteadyDocsExamined);
    }

    [Fact]
    public void Plan_WithNumbersSavedAsText_HasItsCounts()
    {
        var plan = PlanReader.Read(BsonDocument.Parse("""
            { executionStats: { nReturned: "3", totalDocsExamined: "97", executionStages: { stage: "COLLSCAN" } } }
            """));

        Assert.Equal((3, 97), (plan.Returned, plan.DocsExamined));
    }

    [Theory]
    [InlineData("portfolio", "original")]
    [InlineData("portfolio", "single-collection")]
    [InlineData("api-monitor", "precomputed")]
    public async Task Work_WithLookupsAndUnions_EqualsTheServersOwnCounters(string study, string design)
    {
        await using var server = await TestServer.StartEmbeddedAsync();
        var workload = TestServer.Smoke(BuiltInStudies.All().Single(s => s.Name == study));
        var item = workload.Cases.Last(c => c.Design.Name == design && c.Operation is IRead);
        var request = ((IRead)item.Operation).RequestsFor(workload.Source, item.Parameters)[0];
        await using var fixture = new Fixture(server, workload, keep: false, Progress.Silent);
        var database = (await fixture.ForCaseAsync(item, default)).Name;
        var recorder = new WorkRecorder(server.Client.GetDatabase(database), TimeSpan.FromMinutes(1), default);
        using var session = new DesignSession(
            server,
            item.Design,
            database,
            TimeSpan.FromMinutes(1),
            default,
            recorder.Attach);

        var before = Counters(server);
        var after = before;
        var recorded = await recorder.RecordAsync(async () =>
        {
            await session.AskAsync(item.Handler, request);
            after = Counters(server);
        });

        // This engine's counters take in a $unionWith branch twice, though each stage of its plan runs once.
        var branches = recorded
            .Sent.SelectMany(command => command.Plans)
            .SelectMany(plan => plan.Stages)
            .Where(stage => stage.Name == "$unionWith")
            .SelectMany(union => union.Inputs[1].WithInputs())
            .ToList();
        Assert.True(after.Docs > before.Docs);
        Assert.Equal(
            (
                after.Keys - before.Keys - branches.Sum(s => s.KeysExamined),
                after.Docs - before.Docs - branches.Sum(s => s.DocsExamined)),
            (recorded.Work.KeysExamined, recorded.Work.DocsExamined));
    }

    private static (long? Keys, long? Docs) Counters(Server server)
    {
        var counters = server
            .Admin.RunCommand<BsonDocument>("{ serverStatus: 1 }")["metrics"]["queryExecutor"]
            .AsBsonDocument;
        return (counters.Number("scanned"), counters.Number("scannedObjects"));
    }
}
