using SchemaBench.Measuring;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Servers;

/// <summary>On a user's server the tool touches only its own databases, and leaves none behind unless asked.</summary>
public class OwnDatabasesTests
{
    [Fact]
    public async Task RunLoadAndClean_LeaveOtherDatabasesUnchanged()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = Shop(server);
        foreach (var name in (string[])["shop", "schemabench_mine", "schemabench_copy"])
        {
            var items = server.Client.GetDatabase(name).GetCollection<BsonDocument>("items");
            await items.InsertOneAsync(new BsonDocument("price", 1));
            await items.Indexes.CreateOneAsync(
                new CreateIndexModel<BsonDocument>(new BsonDocument("price", 1), new() { Unique = true }));
        }

        // A restored dump of one of ours has a marker, but for another name.
        await server
            .Client.GetDatabase("schemabench_copy")
            .GetCollection<BsonDocument>(DatabaseMarker.CollectionName)
            .InsertOneAsync(new BsonDocument { ["_id"] = "schemabench-marker", ["database"] = "schemabench_original" });
        var before = await ContentAsync(server);

        (await sandbox.RunAsync("run shop.yaml --scale smoke --design copied")).Expect(0);
        (await sandbox.RunAsync("load shop.yaml --scale smoke --threads 2 --iterations 5 --warmup 0.1s --keep")).Expect(0);
        (await sandbox.RunAsync("clean")).Expect(0, "Dropped 2 databases");

        Assert.Equal(before, await ContentAsync(server));
    }

    [Fact]
    public async Task Keep_IsReusedOnlyForTheSameStudySettingsAndSeed()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = Shop(server);
        async Task<bool> Reuses(bool keep = false, int seed = 1, string items = "200")
        {
            var log = new StringWriter();
            var overrides = new Dictionary<string, string> { ["items.count"] = items };
            var workload = Workload.Of(StudyFile.Load(sandbox.Path("shop.yaml")), Scale.Smoke, seed, overrides)
                .Where(item => item.Id == "shop/joined/by-price");
            var options = new RunOptions { Server = new() { Uri = server.Uri, Keep = keep }, Progress = new(log, false) };
            Assert.False((await MeasuringWorkflow.RunAsync([workload], options, null, _ => { }, default)).HasFaults());
            return log.ToString().Contains("Reusing");
        }

        Assert.False(await Reuses(keep: true));
        Assert.True(await Reuses());
        Assert.False(await Reuses(seed: 2));
        Assert.False(await Reuses(items: "99"));
        sandbox.Write("shop.yaml", Made.Shop.Edit("[1, 40]", "[1, 41]"));
        Assert.False(await Reuses());
        Assert.Single(await OwnDatabases.FindAllAsync(server.Client, default));
    }

    [Fact]
    public async Task Keep_OnAServerThatTheToolStarts_LastsUntilClean()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);
        await (await TestServer.StartEmbeddedAsync()).DisposeAsync();
        Directory.CreateDirectory(sandbox.Environment["SCHEMABENCH_CACHE"] = sandbox.Path("cache"));
        foreach (var engine in Directory.GetDirectories(CacheFolder.Location, "engine-*"))
        {
            Directory.CreateSymbolicLink(sandbox.Path($"cache/{Path.GetFileName(engine)}"), engine);
        }

        const string Verify = "verify shop.yaml --server embedded --keep --operation by-price";
        Assert.DoesNotContain("Reusing", (await sandbox.RunAsync(Verify)).Expect(0).Errors);
        (await sandbox.RunAsync(Verify)).Expect(0, "Reusing the kept data of shop/copied");
        (await sandbox.RunAsync("clean")).Expect(0, "Deleted 1 data folder");
    }

    [Fact]
    public async Task Killed_WhileSeeding_IsNeverReusedAndTheNextRunClearsIt()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = Shop(server);
        const string Verify = "verify shop.yaml --design joined --operation by-price --keep --set items.count=100000";
        var killed = sandbox.Start(Verify);
        await ToolProcess.UntilAsync(
            () => OwnDatabases.FindAllAsync(server.Client, default).Result.Count > 0,
            "seeding has begun");
        ToolProcess.Signal(killed.Id, "KILL");
        await killed.EndAsync();
        var half = Assert.Single(await OwnDatabases.FindAllAsync(server.Client, default));
        Assert.Null(half.KeptAs);

        Assert.DoesNotContain("Reusing", (await sandbox.RunAsync(Verify)).Expect(0).Errors);

        Assert.NotEqual(half.Database, Assert.Single(await OwnDatabases.FindAllAsync(server.Client, default)).Database);
    }

    [Fact]
    public async Task TwoRunsAndAClean_OnOneServer_DoNotDisturbEachOther()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = Shop(server);
        var runs = Enumerable
            .Range(0, 2)
            .Select(_ =>
                sandbox.Start("load shop.yaml --design copied --rate rename=20 --rate by-price=20 --duration 5s --warmup 0"))
            .ToList();
        await Task.WhenAll(runs.Select(run => run.LineAsync("Loading copied")));

        (await sandbox.RunAsync("clean")).Expect(0, "Dropped 0 databases");

        Assert.All(await Task.WhenAll(runs.Select(run => run.EndAsync())), outcome =>
            outcome.Expect(0, "The data is right"));
        Assert.Empty(await OwnDatabases.FindAllAsync(server.Client, default));
    }

    [Fact]
    public void Marker_OfALiveRun_IsNoLeftoverAfterTheClockWasSet()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux counts a process's start from the boot.");
        var anHourOff = RunOwner.Fields().Set("processStarted", RunOwner.Fields()["processStarted"].ToInt64() - 3600);

        Assert.False(new DatabaseMarker(anHourOff).IsLeftover);
        Assert.True(new DatabaseMarker(anHourOff.Set("processStartTicks", "1")).IsLeftover);
    }

    [Fact]
    public async Task Seed_ThatPlainlyWillNotFit_IsRefusedFirst()
    {
        using var sandbox = Shop(await TestServer.GetAsync());

        var outcome = await sandbox.RunAsync(
            "verify portfolio --set symbols=400000 --set bars-per-minute=390000 --set minutes=480 --set days=452");

        Assert.DoesNotContain("Seeding", outcome.Expect(2, "needs at least").Errors);
    }

    [Theory]
    [InlineData("count: 2000000000, fields: { text: { constant: TEXT },")]
    [InlineData("count: 1900000, fields: { texts: { array: 900, of: { constant: TEXT } },")]
    public async Task StudyFile_OfManyOrLargeRecordsThatWillNotFit_IsRefusedFirst(string items)
    {
        using var sandbox = Shop(await TestServer.GetAsync());
        sandbox.Write("shop.yaml", Made.Shop.Edit("count: 2000, fields: {", items).Replace("TEXT", new('x', 9000)));

        var outcome = await sandbox.RunAsync("verify shop.yaml");

        Assert.DoesNotContain("Seeding", outcome.Expect(2, "needs at least").Errors);
    }

    internal static async Task<List<string>> ContentAsync(Server server, string only = null)
    {
        var content = new List<string>();
        foreach (
            var database in (await server.Client.ListDatabaseNames().ToListAsync())
                .Where(name => name == (only ?? name))
                .Order()
                .Select(name => server.Client.GetDatabase(name)))
        {
            foreach (
                var collection in (await database.ListCollectionNames().ToListAsync())
                    .Order()
                    .Select(name => database.GetCollection<BsonDocument>(name)))
            {
                content.Add(
                    $"{collection.CollectionNamespace} {collection.Indexes.List().ToList().ToJson()} {collection.Find("{}").ToList().ToJson()}");
            }
        }

        return content;
    }

    private static Sandbox Shop(Server server)
    {
        var sandbox = new Sandbox();
        sandbox.Environment[ServerOptions.UriVariable] = server.Uri;
        sandbox.Write("shop.yaml", Made.Shop);
        return sandbox;
    }
}
