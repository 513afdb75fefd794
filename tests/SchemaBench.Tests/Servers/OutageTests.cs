using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Servers;

/// <summary>A real server drops connections and refuses commands, through its own fail points.</summary>
public class OutageTests(OutageTests.OwnSet own) : IClassFixture<OutageTests.OwnSet>
{
    private const string Drop = "closeConnection: true";

    /// <summary>The driver itself retries some of these, which would then count as one more round trip.</summary>
    [Theory]
    [InlineData("create", Drop)]
    [InlineData("createIndexes", "errorCode: 11602")]
    [InlineData("find", Drop)]
    [InlineData("explain", "errorCode: 189")]
    [InlineData("update", "errorCode: 11601")]
    [InlineData("update", "writeConcernError: { code: 91, errmsg: 'Replication is being shut down' }")]
    public async Task OneOutage_WhileVerifying_ChangesNoResult(string command, string fault)
    {
        static object Figures(CaseResult item) => (item.Design, item.Operation, item.Status, item.WorkMean with { BytesReceived = 0 });
        var set = await own.GetAsync();
        own.Steady ??= await RunAsync(set.Uri, new());
        await FailAsync(set, "{ times: 1 }", command, fault);

        var result = await RunAsync(set.Uri, new());

        Assert.Equal(own.Steady.Cases.Select(Figures), result.Cases.Select(Figures));
        Assert.All(result.Cases, item => Assert.Equal(CaseStatus.Correct, item.Status));
        Assert.Empty(await OwnDatabases.FindAllAsync(set.Client, default));
    }

    [Fact]
    public async Task Outage_WhileTiming_EndsTheRunAndFailsNoDesign()
    {
        var set = await own.GetAsync();
        RunResult saved = null;
        async Task TimeAsync(StudyRun run)
        {
            await FailAsync(set, "'alwaysOn'", "update", "errorCode: 10107");
            using var clients = new SharedClients(run.Server);
            List<Case> writes = [.. run.Workload.Cases.Where(item => item.Operation is IWrite)];
            await new TurnTimer(run, item => CaseRunner.OpenAsync(run, item, clients)).RunAsync([writes]);
        }

        await Assert.ThrowsAsync<OutageException>(() => RunAsync(set.Uri, new(), TimeAsync, result => saved = result));

        Assert.StartsWith(OutageException.Lead, saved.Incomplete);
        Assert.False(saved.HasFaults());
    }

    [Fact]
    public async Task Outage_UnderLoad_ThatNoRetryHides_EndsTheRun()
    {
        var set = await own.GetAsync();
        async Task LoadAsync(StudyRun run)
        {
            // The second design's write is an updateMany, which no driver retries.
            run.Workload = run.Workload.Where(item => item.Id == "shop/copied/rename");
            await FailAsync(set, "{ times: 1 }", "update", Drop);
            await new StudyLoader(run, new() { Closed = new ClosedLoop(1, 5, null), WarmUp = TimeSpan.Zero }).RunAsync();
        }

        await Assert.ThrowsAsync<OutageException>(() => RunAsync(set.Uri, new(), LoadAsync));
    }

    [Fact]
    public async Task Check_WhoseBaseKeepsLosingItsConnection_ExitsWith3()
    {
        var set = await own.GetAsync();
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop);
        await FailAsync(set, "'alwaysOn'", "createIndexes", Drop);

        var outcome = await sandbox.RunAsync(
            $"check shop.yaml --scale smoke --no-timing --operation by-price --base-uri {set.Uri} --uri {TestServer.Uri}");

        outcome.Expect(3, "the old server:").Expect(3, OutageException.Lead);
    }

    [Theory]
    [InlineData("An exception occurred while receiving a message from the server.", true)]
    [InlineData("The server refused it: not primary", true)]
    [InlineData("The server refused it: unknown operator: $nope", false)]
    public void SavedRun_WhoseCaseFailedOfAnOutage_DecidesNoComparison(string message, bool isRefused)
    {
        var failed = new ComparedRun("main", [new("shop/joined/by-price", CaseStatus.Failed) { Message = message }], null, null);
        var fine = failed with { Measurements = [new("shop/joined/by-price", CaseStatus.Correct)] };

        Assert.Equal(isRefused, Record.Exception(() => SpoiledRuns.Refuse(failed, fine)) is ServerException);
        Assert.Equal(isRefused, Record.Exception(() => SpoiledRuns.Refuse(fine, failed)) is ServerException);
    }

    [Fact]
    public async Task KeptData_ThatASecondRunHasUsedAndLeft_IsSparedForTheFirst()
    {
        var set = await own.GetAsync();
        using var sandbox = new Sandbox();
        sandbox.Environment[ServerOptions.UriVariable] = set.Uri;
        var workload = TestServer.Smoke(StudyFile.Load(sandbox.Write("shop.yaml", Made.Shop)))
            .Where(item => item.Id == "shop/joined/by-price");
        const string Verify = "verify shop.yaml --scale smoke --design joined --operation by-price --keep";
        (await sandbox.RunAsync(Verify)).Expect(0);
        static Task<List<string>> CleanAsync(IMongoClient client) => OwnDatabases.DropAllAsync(client, marker => !marker.IsInUse, default);

        await TestServer.VerifyAsync(workload, uri: set.Uri, measure: async run =>
        {
            (await sandbox.RunAsync(Verify)).Expect(0, "Reusing");
            Assert.Empty(await CleanAsync(set.Client));
        });

        Assert.Single(await CleanAsync(set.Client));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("items")]
    public async Task Run_ThatLosesItsData_FailsAndReportsNothing(string collection)
    {
        var isSaved = false;
        async Task DropAsync(StudyRun run)
        {
            var name = (await run.Fixture.ForReadsAsync(run.Workload.Designs.First(), default)).Name;
            await (collection is null
                ? run.Server.Client.DropDatabaseAsync(name)
                : run.Server.Client.GetDatabase(name).DropCollectionAsync(collection));
        }

        await Assert.ThrowsAsync<DataLostException>(() => RunAsync(TestServer.Uri, new(), DropAsync, _ => isSaved = true));

        Assert.False(isSaved);
    }

    [Fact]
    public async Task LoneHost_WhoseSetKnowsItByAnotherAddress_IsUsedDirectly()
    {
        var set = await own.GetAsync();
        using var tunnel = new ScriptedServer(
            $"{{ hosts: ['127.0.0.1:{MongoProcess.FreePort()}'] }}", uri: $"mongodb://{set.Process.Host}");
        var uri = tunnel.Uri.Replace("directConnection=true", "serverSelectionTimeoutMS=3000");

        await using var server = await Server.ConnectAsync("uri", uri, null, false, default);

        Assert.Equal($"{uri}&directConnection=true", server.Uri);
    }

    internal static Workload Shop()
    {
        using var sandbox = new Sandbox();
        return TestServer.Smoke(StudyFile.Load(sandbox.Write("shop.yaml", Made.Shop)));
    }

    internal static async Task<StudyResult> RunAsync(
        string uri, StringWriter log, Func<StudyRun, Task> measure = null, Action<RunResult> save = null)
    {
        var options = new RunOptions { Server = new() { Uri = uri }, EdgeCases = 0, Progress = new(log, false) };
        return (await MeasuringWorkflow.RunAsync([Shop()], options, measure, save ?? (_ => { }), default)).Studies.Single();
    }

    private static Task<BsonDocument> FailAsync(OneMemberSet set, string mode, string command, string fault) => set.RunAsync(
        $"{{ configureFailPoint: 'failCommand', mode: {mode}, data: {{ failCommands: ['{command}'], {fault} }} }}");

    public sealed class OwnSet : IDisposable
    {
        private OneMemberSet set;

        internal StudyResult Steady { get; set; }

        /// <summary>With no fail point left on.</summary>
        public async Task<OneMemberSet> GetAsync()
        {
            set ??= await OneMemberSet.StartAsync();
            await set.RunAsync("{ configureFailPoint: 'failCommand', mode: 'off' }");
            return set;
        }

        public void Dispose() => set?.Dispose();
    }
}
