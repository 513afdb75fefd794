using SchemaBench.Measuring;

namespace SchemaBench.Tests.Measuring;

public class UnusedIndexTests
{
    private const string Study = """
        data:
          orders: { count: 200, fields: { _id: { sequence: 1 }, shop: { int: [1, 10] }, n: { int: [1, 10] } } }
        operations:
          by-shop: { requests: 2, parameters: { shop: { int: [1, 10] } } }
        designs:
          current:
            collections: { orders: { from: orders, indexes: ["{ shop: 1 }", "{ n: 1 }"] } }
            operations: { by-shop: "db.orders.find({ shop: params.shop })" }
        """;

    [Fact]
    public async Task IndexOnAFieldThatASlowQueryTests_IsKept_AndAnyOtherIsCountedAndHiddenFirst()
    {
        var wrapped = Study.Edit("{ shop: params.shop }", "{ $expr: { $eq: [{ $abs: '$shop' }, params.shop] } }");

        var findings = (await Made.VerifyAsync(wrapped, edgeCases: 0)).Designs[0].Findings;

        Assert.Equal(["unused-index", "unused-index"], findings.Select(finding => finding.Rule));
        Assert.Matches("index shop_1 .* 'by-shop' tests shop inside an expression", findings[0].Message);
        Assert.StartsWith("Keep it.", findings[0].Remedy);
        Assert.Contains(
            "db.orders.aggregate([{ $indexStats: {} }]) on each member. If none does, hide it", findings[1].Remedy);
    }

    [Fact]
    public async Task ElectionOrRestart_MakesNoIndexUnused()
    {
        using var set = await OneMemberSet.StartAsync();
        using var sandbox = new Sandbox();
        var workload = TestServer.Smoke(StudyFile.Load(sandbox.Write("study.yaml", Study)));

        await TestServer.VerifyAsync(workload, uri: set.Uri, measure: async run =>
        {
            var findings = run.Result.Designs[0].Findings;
            async Task<IEnumerable<string>> UnusedAsync(Func<Task> meanwhile)
            {
                findings.Clear();
                var unused = new UnusedIndexes(run, run.Workload.Cases);
                await unused.StartAsync();
                await meanwhile();
                await unused.FinishAsync();
                return findings.Select(finding => finding.Message.Split(' ')[5]);
            }

            Assert.Empty(await UnusedAsync(set.StepDownAsync));

            // After a restart both counters stand at zero, and only the plans show that shop_1 was used.
            await set.Process.RestartAsync();
            var database = run.Server.Client.GetDatabase((await run.Fixture.ForReadsAsync(run.Workload.Designs.First(), default)).Name);
            await ToolProcess.UntilAsync(
                () => Record.Exception(() => database.RunCommand<BsonDocument>("{ count: 'orders' }")) is null, "it answered");
            Assert.Equal(["n_1"], await UnusedAsync(() => Task.CompletedTask));
        });
    }
}
