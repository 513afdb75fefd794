using SchemaBench.Analysis;

namespace SchemaBench.Tests.Workflows;

/// <summary>From the stock 7.0 on PATH to a stock 8.</summary>
public class UpgradeTests
{
    private const string Nulls = """
        data: { rows: { file: rows.jsonl } }
        operations:
          nulls: {}
          marked: {}
          mark: { requests: 1 }
        designs:
          only:
            collections: { rows: { from: rows } }
            operations:
              nulls: "db.rows.find({ a: null }, { _id: 1 })"
              marked: "db.rows.countDocuments({ marked: true })"
              mark: "db.rows.updateMany({ a: null }, { $set: { marked: true } })"
        """;

    [Fact]
    public async Task Check_OnTwoServers_ShowsEachChangedPlanAndAnswer_AndSoDoesCompare()
    {
        var (old, now) = await ServersAsync();
        using var sandbox = new Sandbox();
        sandbox.Write("nulls.yaml", Nulls);
        sandbox.Write("rows.jsonl", """
            {"_id": 1, "a": null}
            {"_id": 2, "a": [{"$undefined": true}]}
            """);
        var join = Sandbox.InRepository("tests/SchemaBench.Tests/Cases/sparse-join.yaml");

        var outcome = await sandbox.RunAsync($"check nulls.yaml {join} --scale smoke --no-timing --base-mongod {old} --mongod {now} --out out");

        outcome.Expect(1, "Failed: 3 regressions").Expect(1, "Old: MongoDB 7.0.").Expect(1, "New: MongoDB 8.")
            .Expect(1, "nulls/only/nulls: nulls with { params: {} }: at answer, { _id: 2 } is missing")
            .Expect(1, "nulls/only/mark: After 1 request of mark, marked with { params: {} }: at answer, expected 2 but got 1.")
            .Expect(1, "changed plans").Expect(1, "coupon_1");
        Assert.True(Docs.DocPage.IsQuoted(new Docs.DocPage("docs/upgrades.md").Blocks("text").Single(), outcome.Output), outcome.Output);
        var json = System.Text.Json.JsonElement.Parse(File.ReadAllText(sandbox.Path($"out/{Comparison.FileName}")));
        Assert.Equal(
            ["nulls/only/mark", "nulls/only/nulls", "sparse-join/current/coupon-uses"],
            json.GetProperty("cases").EnumerateArray().Where(c => c.GetProperty("failsGate").GetBoolean())
                .Select(c => c.GetProperty("id").GetString()).Order());
        var isDebugBuild = sandbox.Result("out/new.json").Environment.Server.IsDebugBuild;
        Assert.Equal(isDebugBuild, outcome.Output.Contains("debug build"));
        Assert.Equal(isDebugBuild, await BuildSaysDebugAsync(now));

        (await sandbox.RunAsync("compare out/base.json out/new.json"))
            .Expect(1, "Old: MongoDB 7.0.").Expect(1, "changed plans").Expect(1, "nulls/only/nulls: The digests of its answers differ.");
    }

    [Fact]
    public async Task Keep_GivesEachVersionAndTopologyAFolder()
    {
        var (old, now) = await ServersAsync();
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);
        sandbox.Environment["SCHEMABENCH_CACHE"] = sandbox.Path("cache");
        async Task<bool> ReusesAsync(string flags) =>
            (await sandbox.RunAsync($"verify shop.yaml --scale smoke --design joined --operation by-price --keep {flags}"))
            .Expect(0).Errors.Contains("Reusing");

        Assert.False(await ReusesAsync($"--mongod {now} --replica-set"));
        Assert.False(await ReusesAsync($"--mongod {old} --replica-set"));
        Assert.True(await ReusesAsync($"--mongod {now} --replica-set"));
        Assert.All(Directory.GetDirectories(sandbox.Path("cache/kept")), folder => Assert.Matches(@"mongod-[78][\d.]+-replica-set$", folder));
    }

    [Theory]
    [InlineData("check portfolio", "or for an upgrade --base-mongod")]
    [InlineData("check portfolio --base-mongod nowhere/mongod", "--base-mongod nowhere/mongod is no file")]
    [InlineData("check portfolio --base-image a --base-uri mongodb://127.0.0.1", "only one of")]
    [InlineData("verify --mongod sh --server docker", "--mongod is for --server mongod")]
    [InlineData("verify --replica-set --uri mongodb://127.0.0.1", "for a server that the tool starts")]
    [InlineData("verify --replica-set --server=embedded", "can't be a replica set")]
    public async Task Flags_ThatContradictOrAreMissing_AreRefused(string command, string message)
    {
        using var sandbox = new Sandbox();

        (await sandbox.RunAsync(command)).Expect(2, message);
    }

    private static async Task<(string Old, string New)> ServersAsync()
    {
        var version = await SchemaBench.Servers.MongodProgram.VersionAsync(StockMongo.Mongod, default);
        Assert.SkipUnless(version is ['7', ..], "It needs the mongod on PATH to be a 7.0.");
        return (StockMongo.Mongod, StockMongo.NewerMongod);
    }

    private static async Task<bool> BuildSaysDebugAsync(string mongod)
    {
        using var server = await MongoProcess.StartAsync(mongod);
        using var connection = new SchemaBench.Servers.Connection($"mongodb://{server.Host}", hasAnswered: true);
        return connection.Client.GetDatabase("admin").RunCommand<BsonDocument>("{ buildInfo: 1 }")["debug"].AsBoolean;
    }
}
