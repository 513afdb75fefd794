using System.Text;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Tests.Servers;

namespace SchemaBench.Tests.Workflows;

public class PerfBenchTests
{
    private const string Config = """
        { "models": [
          { "className": "OldTest", "iterations": 0 },
          { "className": "APIMonitorRegionQueryTest", "measures": ["QUERYSYNC", "QUERYASYNC"], "threads": 2, "iterations": 3,
            "resultsuri": "mongodb://<host>", "resultsDBName": "charts", "resultsCollectionName": "runs",
            "custom": { "uri": "mongodb://<host>", "dbname": "APIMonitor", "regions": ["UK", "IN"],
                        "baseDate": "2022-11-01T00:00:00.000Z", "clusterTier": "Größe M", "rebuildData": true, "apiCount": 6 } }] }
        """;

    [Fact]
    public async Task Run_StoresADocumentForEachVisitAndLeavesDbnameAlone()
    {
        await using var server = await TestServer.StartOwnAsync();
        var theirs = server.Client.GetDatabase("APIMonitor").GetCollection<BsonDocument>("APIMetrics");
        await theirs.InsertOneAsync(new BsonDocument("region", "UK"));
        await theirs.Indexes.CreateOneAsync(
            new CreateIndexModel<BsonDocument>("{ region: 1 }", new() { Sparse = true }));
        var before = await OwnDatabasesTests.ContentAsync(server, "APIMonitor");
        using var sandbox = new Sandbox();
        sandbox.Write("config.json", Config);

        (await sandbox.RunAsync($"perfbench -c config.json --uri {server.Uri} --out out")).Expect(
            0,
            "APIMonitorRegionQueryTest QUERYASYNC");

        var stored = server.Client.GetDatabase("charts").GetCollection<BsonDocument>("runs").Find("{}").ToList();
        Assert.Equal(2 * 2 * 3 * 2, stored.Count);
        Assert.Equal(
            "startTime Int64, endTime Int64, duration Int64, model String, measure String, region String, baseDate DateTime, apiCount Int32, "
                + "metricsCount Int32, transactionsCount Int64, threads Int32, iterations Int32, clusterTier String",
            string.Join(", ", stored[0].Skip(1).Select(field => $"{field.Name} {field.Value.BsonType}")));
        Assert.Equal(before, await OwnDatabasesTests.ContentAsync(server, "APIMonitor"));
        Assert.Equal([12L, 12], sandbox.Result().Studies[0].Loads.Select(load => load.Completed));
    }

    [Fact]
    public async Task Run_TheToolsOwnConfiguration_AgreesAcrossMeasures()
    {
        using var sandbox = new Sandbox();
        sandbox.Write(
            "config.json",
            File.ReadAllText(Sandbox.Sample("perfbench-config.json")).Edit("500", "2").Edit("1000", "8"));

        (await sandbox.RunAsync($"perfbench --config config.json --uri {TestServer.Uri}")).Expect(0);

        var stored = (await TestServer.GetAsync())
            .Client.GetDatabase("performancebenchresults")
            .GetCollection<BsonDocument>("apimonitor_results")
            .Find("{}")
            .ToList();
        Assert.Equal(
            ((string[])["USEPIPELINE", "USEINQUERY", "QUERYSYNC", "QUERYASYNC", "PRECOMPUTE"]).Select(measure =>
                (measure, 2 * 2 * 4)),
            stored.CountBy(visit => visit["measure"].AsString).Select(count => (count.Key, count.Value)));
        Assert.All(stored.GroupBy(visit => visit["region"]), region =>
            Assert.True(Assert.Single(region.Select(v => v["transactionsCount"].AsInt64).Distinct()) > 0));
    }

    [Fact]
    public void Read_AsWindowsSavesIt_IsTheSame()
    {
        var windows = Config.Replace("\n", "\r\n").Replace("  ", "\t");
        byte[][] forms =
        [
            [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(windows)],
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(windows)],
            Encoding.BigEndianUnicode.GetBytes(windows),
            Encoding.Latin1.GetBytes(windows),
        ];

        Assert.All(forms, form =>
            Assert.Equal(ResultJson.Write(Read(Encoding.UTF8.GetBytes(Config))), ResultJson.Write(Read(form))));
    }

    [Theory]
    [InlineData("\"threads\": 2, ", "", "config.json:3:3: 'models[1]' needs 'threads'.")]
    [InlineData(
        "\"apiCount\": 6",
        "\"apiCount\": [6]",
        "config.json:6:116: 'models[1].custom.apiCount' must be a whole number")]
    [InlineData(
        "\"QUERYSYNC\"",
        "\"PRECOMPUTE\"",
        "Known: QUERYSYNC, QUERYASYNC. To measure a model of your own, write a study")]
    [InlineData("\"iterations\": 0", "\"iterations\": 1", "Unknown class 'OldTest'. Known: APIMonitorLookupTest")]
    [InlineData("2022-11-01T", "01/11/2022 ", "'models[1].custom.baseDate' must be a time")]
    public void Read_Mistake_IsNamedWithItsPlace(string old, string replacement, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(Config.Edit(old, replacement)))).Message);

    [Fact]
    public void Read_PlaceholderAddress_IsRefusedBeforeAnyConnection() =>
        Assert.Contains(
            "is a placeholder",
            Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(Config), needsAddresses: true)).Message);

    private static List<PerfBenchModel> Read(byte[] content, bool needsAddresses = false)
    {
        using var sandbox = new Sandbox();
        return PerfBenchConfig.Read(sandbox.Write("config.json", content), needsAddresses, _ => { });
    }
}
