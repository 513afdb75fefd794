using SchemaBench.Measuring;
using SchemaBench.Results;
using static SchemaBench.Tests.Scripts.SessionTests;

namespace SchemaBench.Tests.Scripts;

/// <summary>On a replica set of their own, which they make fail one after another.</summary>
public class RetryTests(RetryTests.OwnSet own) : IClassFixture<RetryTests.OwnSet>
{
    private const string Add = "db.rows.updateOne({ _id: 1 }, { $inc: { n: 1 } })";
    private const string Retryable = "errorLabels: ['RetryableWriteError']";
    private const string Transient = "errorLabels: ['TransientTransactionError']";

    [Theory]
    [InlineData(Add, "update", "closeConnection: true")]
    [InlineData(Add, "update", "errorCode: 10107")]
    [InlineData(Add, "update", "errorCode: 262")]
    [InlineData(Add, "update", "writeConcernError: { code: 91, errmsg: 'stopping' }")]
    [InlineData(Shell + "add(1)", "update", "writeConcernError: { code: 64, errmsg: 'late' }, " + Retryable)]
    [InlineData("db.rows.findOneAndUpdate({ _id: 1 }, { $inc: { n: 1 } })", "findAndModify", "errorCode: 7")]
    public async Task Write_AfterARetryableError_IsSentAgainUnderItsNumberAndAppliedOnce(string code, string command, string fault)
    {
        using var accounts = await FailingAsync(command, fault);

        await accounts.RunAsync(code);

        Assert.Equal(("1 0 0", $"{command} {command}"), (accounts.Balances, accounts.SentNames));
        Assert.Single(accounts.Sent.Select(sent => (sent["lsid"], sent["txnNumber"])).Distinct());
    }

    [Theory]
    [InlineData(Add, "errorCode: 7", 2, "", "update update")]
    [InlineData(Add, "errorCode: 2", 1, "", "update")]
    [InlineData(Add, "errorCode: 7, errorLabels: []", 1, "", "update")]
    [InlineData(Add, "errorCode: 7", 1, "&retryWrites=false", "update")]
    [InlineData("db.rows.updateMany({}, { $inc: { n: 1 } })", "errorCode: 7, " + Retryable, 1, "", "update")]
    [InlineData("db.rows.distinct('n')", "errorCode: 7", 2, "", "distinct distinct")]
    [InlineData("db.rows.distinct('n')", "errorCode: 2", 1, "", "distinct")]
    [InlineData("db.rows.distinct('n')", "errorCode: 7", 1, "&retryReads=false", "distinct")]
    public async Task Command_ThatADriverGivesUpOn_Fails(string code, string fault, int times, string options, string sent)
    {
        using var accounts = await FailingAsync(sent.Split(' ')[0], fault, times, options);

        await Assert.ThrowsAnyAsync<MongoCommandException>(() => accounts.RunAsync(code));

        Assert.Equal(("0 0 0", sent), (accounts.Balances, accounts.SentNames));
    }

    [Theory]
    [InlineData("closeConnection: true")]
    [InlineData("errorCode: 134")]
    [InlineData("errorCode: 262")]
    public async Task Distinct_AfterARetryableError_IsSentAgain(string fault)
    {
        using var accounts = await FailingAsync("distinct", fault);

        Assert.Equal(new BsonArray { 0 }, await accounts.RunAsync("db.rows.distinct('n')"));
        Assert.Equal("distinct distinct", accounts.SentNames);
    }

    [Theory]
    [InlineData("insert", "errorCode: 112", 1, "update insert abortTransaction update insert commitTransaction")]
    [InlineData("insert", "closeConnection: true", 1, "update insert abortTransaction update insert commitTransaction")]
    [InlineData("commitTransaction", "writeConcernError: { code: 64, errmsg: 'late' }", 2, "update insert commitTransaction commitTransaction commitTransaction")]
    [InlineData("commitTransaction", "errorCode: 251, " + Transient, 1, "update insert commitTransaction update insert commitTransaction")]
    public async Task WithTransaction_AfterAPassingError_AppliesItOnceWithTheSameIds(string command, string fault, int times, string sent)
    {
        string[] forms =
        [
            Shell + "s.withTransaction(() => { add(1); rows.insertOne({ n: 9 }) })",
            Node + "await s.withTransaction(async () => { await add(1); await rows.insertOne({ n: 9 }, { session }) })",
        ];
        foreach (var code in forms)
        {
            using var accounts = await FailingAsync(command, fault, times);

            await accounts.RunAsync(code);

            Assert.Equal(("1 0 0 9", sent), (accounts.Balances, accounts.SentNames));
            Assert.Single(accounts.Sent.Where(each => each.Contains("insert")).Select(each => each["documents"]).Distinct());
        }
    }

    [Fact]
    public async Task WithTransaction_PastMaxCommitTime_IsNotRetried()
    {
        using var accounts = await FailingAsync("commitTransaction", "errorCode: 50");

        await accounts.RunAsync(Shell + "try { s.withTransaction(() => add(1)) } catch (e) { if (e.code === 50) add(2) }");

        Assert.Equal(("0 1 0", "update commitTransaction update"), (accounts.Balances, accounts.SentNames));
    }

    [Fact]
    public async Task ScriptsOwnLoop_SeesTheLabels()
    {
        using var accounts = await FailingAsync("update", "errorCode: 112");

        await accounts.RunAsync(Shell + """
            for (;;) {
              try { s.startTransaction(); add(1); s.commitTransaction(); break }
              catch (e) {
                s.abortTransaction()
                if (!e.hasErrorLabel('TransientTransactionError') || !e.errorLabels.includes('TransientTransactionError')) throw e
              }
            }
            """);

        Assert.Equal(("1 0 0", "update abortTransaction update commitTransaction"), (accounts.Balances, accounts.SentNames));
    }

    [Theory]
    [InlineData(Add)]
    [InlineData(Shell + "s.withTransaction(() => add(1))")]
    public async Task Load_ThroughAStepDown_HasNoErrorAndNoDoubleWrite(string code)
    {
        var set = await own.GetAsync();
        var study = Scripted.Load(Scripted.Study(code)
            .Edit("operations:\n  ask:", "operations:\n  all: {}\n  ask:")
            .Edit("      ask: |", "      all: db.rows.find()\n      ask: |"));
        var plan = new LoadPlan { Closed = new ClosedLoop(1, 10, null), WarmUp = TimeSpan.Zero };

        async Task LoadAsync(StudyRun run)
        {
            // The load's first update is held on the server until the step-down interrupts it.
            var held = await set.RunAsync("{ configureFailPoint: 'hangDuringBatchUpdate', mode: 'alwaysOn', data: { shouldCheckForInterrupt: true } }");
            var loading = new StudyLoader(run, plan).RunAsync();
            await set.RunAsync($"{{ waitForFailPoint: 'hangDuringBatchUpdate', timesEntered: {held["count"].ToInt32() + 1}, maxTimeMS: 300000 }}");
            await set.StepDownAsync();
            await set.RunAsync("{ configureFailPoint: 'hangDuringBatchUpdate', mode: 'off' }");
            await loading;
        }

        var result = await TestServer.VerifyAsync(TestServer.Smoke(study), LoadAsync, set.Uri);

        var load = result.Loads.Single(each => each.Operation == "ask");
        Assert.Equal((10, 0, CaseStatus.Correct), (load.Completed, load.Errors, load.Check.Status));
    }

    [Theory]
    [InlineData("insertOne({ a: 1 })", "", true)]
    [InlineData("updateOne({}, { $inc: { a: 2 } })", "", true)]
    [InlineData("deleteOne({})", "", true)]
    [InlineData("findOneAndDelete({})", "", true)]
    [InlineData("updateMany({}, { $inc: { a: 2 } })", "", false)]
    [InlineData("deleteMany({})", "", false)]
    [InlineData("insertOne({ a: 1 }, { writeConcern: { w: 0 } })", "", false)]
    [InlineData("insertOne({ a: 1 })", "&retryWrites=false", false)]
    public async Task Write_IsInTheOplogUnderANumber_WhereDriversSendItAsRetryable(string write, string option, bool isRetryable)
    {
        using var client = new MongoClient(await OneMemberSet.SharedUriAsync() + option);
        var rows = client.GetDatabase("retryable").GetCollection<BsonDocument>($"c{Guid.NewGuid():N}");
        rows.InsertOne(new BsonDocument("a", 0));

        await SchemaBench.Queries.CommandSender.SendAsync(
            rows.Database, new CommandReader().Read($"db.{rows.CollectionNamespace.CollectionName}.{write}").Single());

        var oplog = client.GetDatabase("local").GetCollection<BsonDocument>("oplog.rs")
            .Find(new BsonDocument("ns", rows.CollectionNamespace.FullName));
        await ToolProcess.UntilAsync(() => oplog.CountDocuments() == 2, "the write was in the oplog");
        Assert.Equal(isRetryable, oplog.ToList()[1].Contains("txnNumber"));
    }

    private async Task<Accounts> FailingAsync(string command, string fault, int times = 1, string options = "")
    {
        var set = await own.GetAsync();
        var accounts = new Accounts($"{set.Uri}&heartbeatFrequencyMS=500{options}");
        await set.RunAsync($$"""
            { configureFailPoint: 'failCommand', mode: { times: {{times}} },
              data: { failCommands: ['{{command}}'], appName: '{{accounts.AppName}}', {{fault}} } }
            """);
        return accounts;
    }

    public sealed class OwnSet : IDisposable
    {
        private OneMemberSet set;

        public async Task<OneMemberSet> GetAsync() => set ??= await OneMemberSet.StartAsync();

        public void Dispose() => set?.Dispose();
    }
}
