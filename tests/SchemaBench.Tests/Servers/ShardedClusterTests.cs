using SchemaBench.Advising;
using SchemaBench.Analysis;
using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Servers;

public sealed class ShardedClusterTests(TwoShards cluster) : IClassFixture<TwoShards>, IAsyncLifetime
{
    private const string Joins = """
        data:
          customers: { count: 20, fields: { _id: { sequence: 1 } } }
          orders: { count: 1200, fields: { _id: { sequence: 1 }, customer: { ref: customers._id }, n: { int: [1, 9] } } }
        operations:
          lookup: &by-id { requests: 4, parameters: { id: { ref: customers._id } } }
          merged: *by-id
          graph: *by-id
          union: *by-id
        designs:
          only:
            collections:
              customers: { from: customers }
              orders: { from: orders, shardKey: "{ _id: 1 }", indexes: ["{ customer: 1 }", "{ n: 1 }"] }
            operations:
              lookup: |
                db.customers.aggregate([{ $match: { _id: params.id } },
                  { $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "all" } },
                  { $project: { count: { $size: "$all" } } }])
              merged: |
                db.orders.aggregate([{ $group: { _id: params.id } },
                  { $lookup: { from: "orders", localField: "_id", foreignField: "customer", as: "all" } },
                  { $project: { count: { $size: "$all" } } }])
              graph: |
                db.customers.aggregate([{ $match: { _id: params.id } },
                  { $graphLookup: { from: "orders", startWith: "$_id", connectFromField: "n",
                    connectToField: "customer", maxDepth: 0, as: "all" } },
                  { $project: { count: { $size: "$all" } } }])
              union: |
                db.customers.aggregate([{ $match: { _id: params.id } },
                  { $unionWith: { coll: "orders", pipeline: [{ $match: { customer: params.id } }] } }])
        """;

    private static readonly string JoinsWithoutIndex = Joins.Edit("\"{ customer: 1 }\", ", "");

    public async ValueTask InitializeAsync() => await cluster.ReadyAsync();

    public ValueTask DisposeAsync() => default;

    [Fact]
    public async Task ShardKeys_OfEveryKind_SpreadTheDocuments()
    {
        const string Series = "options: '{ timeseries: { timeField: \"at\", metaField: \"name\" } }'";
        var insertsBefore = Inserts();

        var study = await VerifyAsync(Designs(
            ("compound", "shardKey: '{ name: 1, n: 1 }'"),
            ("named", "shardKey: '{ n: 1 }', indexes: ['{ n: 1 }, { name: \"mine\" }', '{ n: 1, at: 1 }']"),
            ("hashed", "shardKey: '{ n: \"hashed\" }'"),
            ("collated", "shardKey: '{ name: 1, n: 1 }', indexes: ['{ name: 1, n: 1 }'], options: '{ collation: { locale: \"en\" } }'"),
            ("series", $"shardKey: '{{ name: 1, at: 1 }}', {Series}"),
            ("unique", "shardKey: '{ name: 1 }', indexes: ['{ n: 1 }, { unique: true }']")));

        Assert.All(study.Cases[..^1], item => Assert.True(item.Status == CaseStatus.Correct, item.Message));
        Assert.StartsWith("The unique index { n: 1 } of c must start with the fields of its shard key", study.Cases[^1].Message);
        var stored = study.Designs[..^1].ConvertAll(design => design.Storage.Collections[0]);
        Assert.All(stored, each => Assert.InRange(each.Shards["a"] / (double)each.Documents, 0.4, 0.6));
        Assert.Equal(["_id_", "mine", "n_1_at_1"], stored[1].Indexes.Keys.Order(StringComparer.Ordinal));
        Assert.DoesNotContain(study.Designs[1].Findings, finding => finding.Rule == "prefix-index");
        Assert.Equal([2, 1, 1], study.Cases[..3].Select(item => item.Work.Shards));

        // In order, every change of shard would be an insert of its own: about 300 for each design.
        Assert.InRange(Inserts() - insertsBefore, 10, 150);
    }

    [Fact]
    public async Task Report_GivesEachShardsShare_AndAsksForAShardKeyOnce()
    {
        var study = await VerifyAsync(Designs(("one", "indexes: []"), ("two", "indexes: []"), ("lopsided", "shardKey: '{ none: 1 }'")));

        var report = Report(study);
        Assert.Contains("one, two: No collection is sharded", report);
        Assert.Equal(2, report.Split("Give it a shardKey").Length);
        Assert.Contains("holds 100% of c.", report);
        Assert.Matches(@"\| (100% \| 0%|0% \| 100%) \|", report);
    }

    [Fact]
    public async Task Seeding_WhileAnotherMigrationRuns_WaitsForIt()
    {
        int Clashes() => cluster.Shards.Sum(shard => shard.Set.Process.ReadLog().Split("ConflictingOperationInProgress").Length);
        cluster.Run("{ enableSharding: 'other', primaryShard: 'a' }");
        cluster.Run("{ shardCollection: 'other.c', key: { _id: 1 } }");
        var (donor, before) = (cluster.Shards[0], Clashes());
        var entered = donor.Run("{ configureFailPoint: 'moveChunkHangAtStep3', mode: 'alwaysOn' }")["count"].ToInt32();
        var other = Task.Run(() => cluster.Run("{ moveChunk: 'other.c', find: { _id: 0 }, to: 'b' }"));
        Task<StudyResult> verifying;
        try
        {
            donor.Run($"{{ waitForFailPoint: 'moveChunkHangAtStep3', timesEntered: {entered + 1}, maxTimeMS: 120000 }}");
            cluster.Shards.ForEach(shard => shard.Run("{ profile: 0, slowms: -1 }"));
            verifying = VerifyAsync(Designs(("only", "shardKey: '{ n: 1 }'")));
            await ToolProcess.UntilAsync(() => verifying.IsCompleted || Clashes() > before + 5, "moves clashed");
        }
        finally
        {
            donor.Run("{ configureFailPoint: 'moveChunkHangAtStep3', mode: 'off' }");
            cluster.Shards.ForEach(shard => shard.Run("{ profile: 0, slowms: 100 }"));
        }

        await other;
        Assert.Equal([300, 300], (await verifying).Designs[0].Storage.Collections[0].Shards.Values);
    }

    [Fact]
    public async Task Seeding_WhenAShardDropsAMovesConnection_MovesAgain()
    {
        const string Drop = "failCommands: ['_recvChunkStart'], closeConnection: true, failInternalCommands: true";
        List<int> Set(string mode) => cluster.Shards.ConvertAll(shard =>
            shard.Run($"{{ configureFailPoint: 'failCommand', mode: {mode}, data: {{ {Drop} }} }}")["count"].ToInt32());
        var before = Set("{ times: 1 }").Sum();

        var study = await VerifyAsync(Designs(("only", "shardKey: '{ n: 1 }'")));

        Assert.Equal(before + 1, Set("'off'").Sum());
        Assert.Equal([300, 300], study.Designs[0].Storage.Collections[0].Shards.Values);
    }

    [Fact]
    public async Task User_WhoMayNotMoveChunks_IsToldTheRole_UnlessTheKeyIsHashed()
    {
        var hashed = await VerifyAsync(Designs(("only", "shardKey: '{ n: \"hashed\" }'")), uri: cluster.WriterUri);
        var error = await Assert.ThrowsAsync<ServerException>(
            () => VerifyAsync(Designs(("only", "shardKey: '{ n: 1 }'")), uri: cluster.WriterUri));

        Assert.Equal(CaseStatus.Correct, hashed.Cases[0].Status);
        Assert.Contains("was refused. Give the user the role clusterManager", error.Message);
    }

    [Fact]
    public async Task Joins_ThatLoseTheirIndex_FailTheGateWithoutTiming()
    {
        var (indexed, scanning) = (await VerifyAsync(Joins), await VerifyAsync(JoinsWithoutIndex));

        var changes = Compare(indexed, scanning).Cases.ToDictionary(change => change.Id.Split('/')[^1]);
        Assert.All(changes.Values, change => Assert.True(change.FailsGate, change.Id));
        foreach (var name in (string[])["lookup", "merged", "graph"])
        {
            Assert.Equal("a join scans orders; was index customer_1", changes[name].Cause);
            Assert.Equal((0, 2), (changes[name].Metrics[Metric.JoinScans].Old, changes[name].Metrics[Metric.JoinScans].New));
        }

        Assert.Equal(1201, changes["union"].Metrics[Metric.Documents].New);
        Assert.True(Compare(scanning, indexed).Passed);
        Assert.Contains("It reads orders through customer_1.", Report(indexed));
        Assert.Contains("It scans orders, reading up to 1,200 documents.", Report(scanning));
        Assert.Contains(scanning.Cases[0].Findings, finding => finding.SuggestedIndex == "db.orders.createIndex({ customer: 1 })");

        // A result that was saved without the counters can't show the loss, and must not raise a false alarm.
        var older = scanning with { Cases = scanning.Cases.ConvertAll(item => item with { Joins = [] }) };
        Assert.True(Compare(older, scanning).Passed);
        Assert.Contains(Compare(older, scanning).Cases, change => change.Cause?.Contains("only time can show") == true);
    }

    [Fact]
    public Task IndexSearch_ForAJoinThatNoPlanShows_KeepsTheIndexThatItUses() => VerifyAsync(JoinsWithoutIndex, async run =>
    {
        var lab = new Lab(run);
        var counter = new WorkCounter(lab);
        var search = new IndexSearch(lab, counter, new(lab, counter, new(lab, counter)), new());

        var found = await search.RunAsync(new("lookup", lab.Start), [], double.PositiveInfinity, () => false);

        Assert.StartsWith("customer_1", Assert.Single(found.Indexes).Name);
        Assert.True((await counter.OfAsync(found.Design, "lookup")).Cost * 100 < (await counter.OfAsync(lab.Start, "lookup")).Cost);
    });

    [Fact]
    public Task UnusedIndex_AfterAShardStepsDownOrRestarts_IsClaimedOnlyFromUnbrokenCounters() => VerifyAsync(Joins, async run =>
    {
        var (findings, shard) = (run.Result.Designs[0].Findings, cluster.Shards[0]);
        var unused = new UnusedIndexes(run, run.Workload.Cases);
        await unused.StartAsync();

        // The one member is elected again, and has kept counting.
        findings.Clear();
        await shard.StepDownAsync();
        await unused.FinishAsync();
        Assert.StartsWith("No operation used the index n_1 ", Assert.Single(findings).Message);

        findings.Clear();
        await shard.Set.Process.RestartAsync();
        var orders = cluster.Client.GetDatabase((await run.Fixture.ForReadsAsync(run.Workload.Designs.First(), default)).Name);
        await ToolProcess.UntilAsync(
            () => Record.Exception(() => (shard.Run("{ ping: 1 }"), orders.RunCommand<BsonDocument>("{ count: 'orders' }"))) is null,
            "the router reached the shard again");
        await unused.FinishAsync();
        Assert.Empty(findings);
    });

    [Fact]
    public async Task ReadFromASecondary_OnShardsThatHaveNone_IsAnswered()
    {
        var text = Designs(("only", "shardKey: '{ n: 1 }'")).Edit("findOne({ n: 1 })", "find({ n: 1 }).readPref(`secondary`)");

        Assert.Equal(CaseStatus.Correct, (await VerifyAsync(text)).Cases[0].Status);
    }

    [Fact]
    public async Task Skip_OverTwoShards_IsCountedAsTheShardsRunIt()
    {
        var text = Designs(("only", "shardKey: '{ n: 1 }'")).Edit("findOne({ n: 1 })", "find().sort({ n: 1 }).skip(40).limit(10)");

        var (near, far) = (await VerifyAsync(text), await VerifyAsync(text.Edit("skip(40)", "skip(200)")));

        Assert.Equal((100, 100, false), (near.Cases[0].Work.KeysExamined, near.Cases[0].Work.DocsExamined, near.Cases[0].Work.IsUpperBound));
        Assert.Contains("| ≤420 | ≤420 |", Report(far));

        // Older releases took the router's explain at its word, which has each shard fetch only its last 10.
        var now = near.Cases[0];
        var older = now with
        {
            Work = now.Work with { DocsExamined = 20 },
            Commands = [now.Commands[0] with { IsRecounted = null }],
        };
        Assert.True(Compare(near with { Cases = [older] }, near).Passed);
        Assert.False(Compare(near with { Cases = [older with { Commands = now.Commands }] }, near).Passed);
    }

    [Theory]
    [InlineData("{ find: 'c', filter: { $where: 'sleep(600000) || true' } }")]
    [InlineData("{ update: 'c', updates: [{ q: { $where: 'sleep(600000) || true' }, u: { $set: { a: 1 } }, multi: true }] }")]
    public async Task Timeout_ForAUserWhoMayNotListOperations_StopsTheShards(string command)
    {
        cluster.Run("{ shardCollection: 'slow.c', key: { _id: 'hashed' } }");
        await cluster.Client.GetDatabase("slow").GetCollection<BsonDocument>("c")
            .InsertManyAsync(Enumerable.Range(0, 40).Select(_ => new BsonDocument()));
        int Running() => cluster.Shards.Sum(shard => shard.Run("{ currentOp: 1, ns: 'slow.c', active: true }").Documents("inprog").Count());
        await using var server = await Server.ConnectAsync("uri", cluster.WriterUri, null, isTemporary: false, default);
        using var connection = new Connection(cluster.WriterUri, hasAnswered: true);
        using var session = new DesignSession(server, connection, "slow", TimeSpan.FromMilliseconds(1), default);
        var request = session.Database.RunCommandAsync<BsonDocument>(command);
        await ToolProcess.UntilAsync(() => Running() >= 2, "both shards ran it");

        session.StartRequest();

        await ToolProcess.UntilAsync(() => Running() == 0 && request.IsCompleted, "the shards stopped");
        Assert.EndsWith("was stopped.", session.Overrun.Message);
    }

    [Fact]
    public async Task Logs_OfTheRouterGiveQueries_AndOfAShardAskForTheRouters()
    {
        using var dump = new MadeDump();
        cluster.Run("{ shardCollection: 'shop.orders', key: { _id: 'hashed' } }");
        var shard = cluster.Shards[0];
        void Log(int slowMs) => _ = (cluster.Run($"{{ profile: 0, slowms: {slowMs} }}"), shard.Run($"{{ profile: 0, slowms: {slowMs} }}"));
        Log(-1);
        var shop = cluster.Client.GetDatabase("shop");
        shop.RunCommand<BsonDocument>("{ find: 'orders', filter: { customer: 3 }, sort: { at: 1 }, skip: 2, limit: 3 }");
        shop.RunCommand<BsonDocument>("{ aggregate: 'orders', pipeline: [{ $sortByCount: '$status' }], cursor: {} }");
        Log(100);
        string[] Lines(MongoProcess process) => [.. process.ReadLog().Split('\n').Where(line => line.Contains("shop.orders"))];

        var draft = dump.Init(Lines(cluster.Router));
        var ofShard = Assert.Throws<InputException>(() => dump.Init(Lines(shard.Set.Process)));
        var ofProfile = await Assert.ThrowsAsync<InputException>(
            () => SlowLogWorkflow.ReadProfileAsync(cluster.Uri, "shop", _ => { }, default));

        Assert.Equal(2, draft.Study.Operations.Count);
        Assert.Contains(draft.Notes, note => note.Contains("Add each collection's shardKey"));
        Assert.Contains("Give --log the log of the mongos", ofShard.Message);
        Assert.StartsWith("The URI names a mongos, which has no profiler. Give the router's log", ofProfile.Message);
    }

    private static string Designs(params (string Name, string Collection)[] designs) => """
        data:
          c:
            count: 600
            fields: { n: { sequence: 1 }, name: { oneOf: [a, B, c, D, e, F] }, at: { sequence: 2025-01-01, step: 600 } }
        operations: { read: { } }
        designs:

        """ + string.Concat(designs.Select(design => $$"""
          {{design.Name}}:
            collections: { c: { from: c, {{design.Collection}} } }
            operations: { read: 'db.c.findOne({ n: 1 })' }

        """));

    private static string Report(StudyResult study) =>
        MarkdownWriter.Write(RunReport.Build(Made.Run() with { Studies = [study] }));

    private static Comparison Compare(StudyResult old, StudyResult now) => RunComparer.Compare(
        ComparedRun.Of("old", Made.Run() with { Studies = [old] }),
        ComparedRun.Of("new", Made.Run() with { Studies = [now] }),
        new());

    private long Inserts() =>
        cluster.Shards.Sum(shard => shard.Run("{ serverStatus: 1 }")["metrics"]["commands"]["insert"]["total"].ToInt64());

    private async Task<StudyResult> VerifyAsync(string text, Func<StudyRun, Task> then = null, string uri = null)
    {
        using var sandbox = new Sandbox();
        var workload = Workload.Of(StudyFile.Load(sandbox.Write("study.yaml", text)), Scale.Small, 1, new Dictionary<string, string>());
        return await TestServer.VerifyAsync(workload, then, uri ?? cluster.Uri);
    }
}
