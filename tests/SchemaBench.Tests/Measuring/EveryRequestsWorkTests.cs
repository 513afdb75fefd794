using System.Text.RegularExpressions;
using SchemaBench.Analysis;
using SchemaBench.Results;

namespace SchemaBench.Tests.Measuring;

public class EveryRequestsWorkTests
{
    private static readonly string Whole = File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Cases/half-lost-index.yaml"));

    [Theory]
    [InlineData("packed")]
    [InlineData("sent")]
    [InlineData("held")]
    [InlineData("returned")]
    public async Task AnIndexLostForSomeRequests_FailsTheGateAndIsAFinding(string state)
    {
        var (old, now) = (await Made.VerifyAsync(Whole), await Made.VerifyAsync(KeptFor(state)));

        var change = Compare(old, now, new()).Cases.Single();

        Assert.True(change.FailsGate);
        Assert.Equal(2000, change.Metrics["max.docsExamined"].New);
        Assert.Contains("collection scan; was index depot_1_state_1", change.Cause);
        Assert.Contains(now.Cases[0].Findings, finding => finding.Rule == "collection-scan");
        Assert.InRange(now.Cases[0].WorkMean.DocsExamined.Value, 1000, 1999);
    }

    [Fact]
    public async Task ARunWithOnlyTheFirstRequestsWork_RaisesNoAlarmEitherWay()
    {
        var now = await Made.VerifyAsync(KeptFor(await FirstStateAsync()));
        var saved = now with { Cases = [now.Cases[0] with { WorkMean = null, WorkMax = null, WorkRequests = null, WorstCommands = [] }] };

        Assert.All(
            [Compare(saved, now, new()), Compare(now, saved, new())],
            comparison => Assert.Equal((ChangeStatus.Same, null), (comparison.Cases[0].Status, comparison.Cases[0].Cause)));
    }

    [Fact]
    public async Task Budget_LooksAtEveryRequestOnlyWhenAsked()
    {
        using var sandbox = new Sandbox();
        var text = KeptFor(await FirstStateAsync());
        var study = StudyFile.Load(sandbox.Write("s.yaml", text));

        await new Budget { DocsExamined = 100, Uri = TestServer.Uri }.AssertAsync(study, "current", "at-depot");
        var error = await Assert.ThrowsAsync<BudgetException>(() =>
            new Budget { DocsExamined = 100, Uri = TestServer.Uri, EveryRequest = true }.AssertAsync(study, "current", "at-depot"));

        Assert.Contains("2,000 documents examined", error.Message);
    }

    [Fact]
    public async Task ChangedAnswers_FailTheGateOnlyWhenAsked()
    {
        var old = await Made.VerifyAsync(Whole);
        var now = await Made.VerifyAsync(Whole.Edit("params.state })", "params.state }, { _id: 1 })"));
        var asked = new Gate { FailOn = [Regression.Answers] };

        Assert.Equal([true, false, true], [Compare(old, now, new()).Passed, Compare(old, now, asked).Passed, Compare(old, old, asked).Passed]);
    }

    private static string KeptFor(string state) =>
        Whole.Edit("state: 1 }\"]", $"state: 1 }}, {{ partialFilterExpression: {{ state: '{state}' }} }}\"]");

    private static async Task<string> FirstStateAsync() =>
        Regex.Match((await Made.VerifyAsync(Whole)).Cases[0].Commands[0].Text, "state: \"(\\w+)").Groups[1].Value;

    private static Comparison Compare(StudyResult old, StudyResult now, Gate gate) => RunComparer.Compare(
        ComparedRun.Of("old", Made.Run() with { Studies = [old] }), ComparedRun.Of("new", Made.Run() with { Studies = [now] }), gate);
}
