using SchemaBench.Inputs;
using SchemaBench.Reports;

namespace SchemaBench.Tests.Queries;

/// <summary>What only a router of MongoDB 8 says. The plan was saved from 8.0.23.</summary>
public class RouterTests
{
    [Fact]
    public void TwoPhaseWrite_CountsTheSearchOnEveryShard()
    {
        var text = File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Queries/two-phase-explain.json"));

        var plan = Assert.Single(ExplainFile.Parse(text, "plan.json").Plans);

        Assert.Equal((2945, 2945, 2), (plan.DocsExamined, plan.SteadyDocsExamined, plan.Shards));
        Assert.Equal("db.orders.createIndex({ at: 1 })", Assert.Single(ExplainReport.Of(plan).Findings).SuggestedIndex);
    }

    [Theory]
    [InlineData("'nShards':2,", null)]
    [InlineData("'nShards':2,'planSummary':'EOF',", 0L)]
    [InlineData("", 0L)]
    public void LoggedZeros_AreUnknownOnlyFromARouter(string more, long? examined)
    {
        var line = MadeLog.Slow("{'find':'orders','filter':{'a':1}}", 200, $"{more}'keysExamined':0,'docsExamined':0,'nreturned':4,");

        Assert.Equal(examined, Assert.Single(MadeLog.Read(line).Shapes).DocsExamined);
    }
}
