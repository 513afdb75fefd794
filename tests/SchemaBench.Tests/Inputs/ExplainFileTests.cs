using SchemaBench.Inputs;
using SchemaBench.Reports;
using SchemaBench.Results;

namespace SchemaBench.Tests.Inputs;

public class ExplainFileTests
{
    private const string Find = """
        { explainVersion: '1',
          queryPlanner: { namespace: 'shop.orders', parsedQuery: { status: { '$eq': 'open' } }, winningPlan: { stage: 'SORT' } },
          executionStats: { nReturned: Long('5'), totalKeysExamined: 0, totalDocsExamined: NumberLong(90000),
            executionStages: { stage: 'SORT', sortPattern: { placed: -1 }, nReturned: 5, usedDisk: true,
              inputStage: { stage: 'COLLSCAN', filter: { status: { '$eq': 'open' } }, nReturned: 4000, docsExamined: 90000 } } },
          operationTime: { $timestamp: '7329888691701153793' } }
        """;

    private const string Sharded = """
        { "splitPipeline": { "mergerPart": [{ "$mergeCursors": {} }, { "$group": { "_id": null } }] }, "shards": {
          "a": { "stages": [
            { "$cursor": { "queryPlanner": { "namespace": "shop.orders", "winningPlan": { "queryPlan": { "stage": "IXSCAN", "planNodeId": 1, "indexName": "n_1" } } },
              "executionStats": { "nReturned": 7, "totalKeysExamined": 7, "totalDocsExamined": 0, "executionStages": { "stage": "ixseek", "planNodeId": 1, "nReturned": 7 } } } },
            { "$lookup": { "from": "users", "foreignField": "email" }, "nReturned": 7, "totalKeysExamined": 0, "totalDocsExamined": 7000, "collectionScans": 7 }] },
          "b": { "queryPlanner": { "winningPlan": { "stage": "EOF" } }, "executionStats": { "nReturned": 0, "totalKeysExamined": 1, "totalDocsExamined": 2 } } } }
        """;

    [Fact]
    public void Parse_EverySample_GivesTheExpectedValues()
    {
        var rows = File.ReadAllLines(Sandbox.Sample("explain-expected.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .ToList();

        Assert.Equal(Directory.GetFiles(Sandbox.Sample("explain")).Length, rows.Count);
        Assert.All(rows, row =>
        {
            var text = File.ReadAllText(Sandbox.Sample($"explain/{row[0]}"));
            if (row[4] == "")
            {
                Assert.Contains(
                    "operation exceeded time limit (MaxTimeMSExpired)",
                    Assert.Throws<InputException>(() => Read(text)).Message);
                return;
            }

            var plan = Read(text)[0];
            Assert.Equal(
                string.Join('|', row[1..7]),
                $"{plan.Returned}|{plan.KeysExamined}|{plan.DocsExamined}|{plan.CollectionScan}|{plan.BlockingSort}|{string.Join(',', plan.Indexes)}",
                ignoreCase: true);
        });
    }

    [Fact]
    public void Parse_PastedSession_FindsEachPlanAmongPromptsAndColours()
    {
        var text =
            $"Using MongoDB: 8.0 {{not json\r\nshop> db.orders.find({{\r\n... at: new Date(Date.now()) }}).explain()\r\n{Find.Replace("5", "\e[33m5\e[39m")}\nshop> db.x.explain()\n{Find}\nshop> ";

        var plans = Read(text.Replace(" {not json", " it's ready"));

        Assert.Equal(2, plans.Count);
        Assert.Equal(
            (5, 0, 90_000, true, true),
            (
                plans[0].Returned,
                plans[0].KeysExamined,
                plans[0].DocsExamined,
                plans[0].CollectionScan,
                plans[0].BlockingSort));
        Assert.Equal(["collection-scan", "spilled-sort"], plans[0].Findings.Select(finding => finding.Rule));
        Assert.All(plans[0].Findings, finding =>
            Assert.Equal("db.orders.createIndex({ status: 1, placed: -1 })", finding.SuggestedIndex));
    }

    [Fact]
    public void Parse_ShardedPipeline_AddsShardsAndJoinsAndLeavesTheFinalCountUnknown()
    {
        var plan = Assert.Single(Read(Sharded));

        Assert.Equal((null, 8, 7002), (plan.Returned, plan.KeysExamined, plan.DocsExamined));
        Assert.Equal("db.users.createIndex({ email: 1 })", Assert.Single(plan.Findings).SuggestedIndex);
    }

    [Fact]
    public void Parse_StagesThatMongoshLeftOut_AreUnknownAndNotAbsent()
    {
        var plan = Assert.Single(Read("{ queryPlanner: { winningPlan: { stage: 'LIMIT', inputStage: [Object] } } }"));

        Assert.Equal((null, null, null), (plan.CollectionScan, plan.BlockingSort, plan.DocsExamined));
    }

    [Theory]
    [InlineData("", "holds no query plan")]
    [InlineData("{ \"a\": 1 }", "holds no query plan")]
    [InlineData(
        "shop> db.x.explain()\nMongoServerError[Unauthorized]: not allowed",
        "failed on the server: not allowed")]
    [InlineData(
        "\n{ stages: [{ $cursor: { queryPlanner: { winningPlan: { stage: 'EOF' } } } },",
        "plan.txt:2:1: This document is cut short")]
    public void Parse_NoWholePlan_SaysWhy(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Parse_DeepNesting_IsRefused() =>
        Assert.Contains(
            "deeper than the limit of 200",
            Assert
                .Throws<InputException>(() => Read(string.Concat(Enumerable.Repeat("{ inputStage: ", 100_000))))
                .Message);

    [Theory]
    [InlineData(Find)]
    [InlineData(Sharded)]
    public void Parse_MangledInput_GivesPlansOrAMessage(string text) =>
        Made.Mangled(text)
            .Check(
                mangled =>
                {
                    var error = Record.Exception(() => ResultJson.Write(Read(mangled)));

                    Assert.True(
                        error is null or InputException { Message: ['p', 'l', 'a', 'n', ..] },
                        $"{error}\n{mangled}");
                },
                count: 1500);

    [Fact]
    public async Task Command_ReadsStandardInput()
    {
        using var sandbox = new Sandbox();
        var explain = sandbox.Start("explain - --format json");

        explain.Input.Write(Find);
        explain.Input.Close();

        Assert.Equal(90_000, (await explain.EndAsync()).Expect(0).Json()[0].GetProperty("docsExamined").GetInt32());
    }

    private static List<ExplainReport> Read(string text) =>
        [.. ExplainFile.Parse(text, "plan.txt").Plans.Select(ExplainReport.Of)];
}
