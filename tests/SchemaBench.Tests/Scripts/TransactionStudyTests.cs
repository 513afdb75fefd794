using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Tests.Scripts;

public class TransactionStudyTests
{
    private static readonly string Transfers =
        File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Cases/transaction.yaml"));

    [Fact]
    public async Task Transfers_InEachForm_AreCheckedCountedAndLoaded()
    {
        var plan = new LoadPlan { Closed = new ClosedLoop(2, 5, null), WarmUp = TimeSpan.Zero };

        var result = await TestServer.VerifyAsync(
            TestServer.Smoke(Scripted.Load(Transfers), "accounts.count=100"),
            run => new StudyLoader(run, plan).RunAsync(),
            await OneMemberSet.SharedUriAsync());

        Assert.All(result.Cases, item => Assert.Equal((CaseStatus.Correct, null), (item.Status, item.Message)));
        Assert.Equal(
            [(3, 2), (3, 2), (2, 2)],
            result.Cases.Where(item => item.Operation == "transfer").Select(item => (item.Work.RoundTrips, item.Work.DocsExamined)));
        var loads = result.Loads.FindAll(load => load.Operation == "transfer");
        Assert.Equal(3, loads.Count(load => load is { Errors: 0, OneAtATime: true, Check.Status: CaseStatus.Correct }));
        Assert.All(loads, load => Assert.DoesNotContain(load.Notes, note => note.Contains("matched no document")));
    }

    [Fact]
    public async Task Transfers_OnAStandalone_SkipTheTransactionsAndCheckTheRest()
    {
        Assert.SkipUnless((await TestServer.GetAsync()).Info.Topology == Topology.Standalone, "It needs a standalone.");

        var result = await Made.VerifyAsync(Transfers.Edit(".readPref('secondary').readConcern('majority')", ""));

        Assert.All(result.Cases, item =>
            Assert.Equal(item.Design == "concern" ? CaseStatus.Correct : CaseStatus.Skipped, item.Status));
    }

    /// <summary>The same statements without a transaction are explained one by one, each on the data that it meets.</summary>
    [Theory]
    [InlineData("rows.updateMany({ group: 1 }, { $inc: { n: 1 } })")]
    [InlineData("rows.deleteMany({ _id: { $lt: 8 } }); rows.updateMany({ loose: 1 }, { $inc: { n: 1 } })")]
    [InlineData("rows.bulkWrite([1, 2].map(group => ({ updateMany: { filter: { group }, update: { $set: { n: 1 } } } })))")]
    [InlineData("rows.find({ group: 1 }).batchSize(4).toArray(); rows.countDocuments({ group: 1, loose: null })")]
    [InlineData("rows.findOneAndDelete({ group: 1 }); rows.distinct('loose', { group: 1 })")]
    public async Task Work_OfStatementsOnUncommittedData_IsWhatItIsWithoutATransaction(string code)
    {
        string Design(string name, string run) => $$"""
              {{name}}:
                collections: { rows: { from: rows, indexes: ["{ group: 1 }"] } }
                operations:
                  change: |
                    const s = db.getMongo().startSession(), rows = s.getDatabase(db.getName()).rows
                    const change = () => { rows.insertMany(Array.from({ length: 10 }, () => ({ group: 1 }))); {{code}} }
                    {{run}}
            """;
        var study = Scripted.Load($$"""
            data:
              rows: { count: 200, fields: { _id: { sequence: 1 }, group: { constant: 2 } } }
            operations:
              change: { requests: 2 }
            designs:
            {{Design("plain", "change()")}}
            {{Design("transaction", "s.withTransaction(change)")}}
            """);

        var result = await TestServer.VerifyAsync(TestServer.Smoke(study), uri: await OneMemberSet.SharedUriAsync());

        var (plain, transaction) = (result.Cases[0].WorkMax, result.Cases[1].WorkMax);
        Assert.True(plain.DocsExamined >= 10);
        Assert.Equal(
            (plain.KeysExamined, plain.DocsExamined, plain.RoundTrips + 1, false),
            (transaction.KeysExamined, transaction.DocsExamined, transaction.RoundTrips, transaction.IsLowerBound));
    }
}
