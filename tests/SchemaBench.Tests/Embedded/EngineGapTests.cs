using SchemaBench.FileStudies;
using SchemaBench.Inputs;
using SchemaBench.Queries;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Embedded;

public sealed class EngineGapTests : IAsyncLifetime
{
    private Server server;

    public async ValueTask InitializeAsync() => server = await TestServer.StartEmbeddedAsync();

    public ValueTask DisposeAsync() => server?.DisposeAsync() ?? default;

    [Fact]
    public async Task OrdinaryQueries_WithSeveralPoorPlans_AreCorrect()
    {
        var spec = StudyFile.Load(Sandbox.InRepository("tests/SchemaBench.Tests/Cases/ordinary-queries.yaml"), _ => { }, default).Spec;
        var brief = new FileStudy(
            spec with { Operations = [.. spec.Operations.Select(each => each with { Requests = 1 })] }, new Dictionary<string, ImportedData>());

        var result = await TestServer.VerifyAsync(new Selection().Apply([brief])[0], uri: server.Uri);

        Assert.Equal(Enumerable.Repeat(CaseStatus.Correct, 6), result.Cases.Select(item => item.Status));
    }

    [Fact]
    public async Task WhatItLacks_IsSkippedWithTheServerToUse_AndMistakesStillFail()
    {
        (string Statement, CaseStatus Status, string Message)[] cases =
        [
            ("find({ $where: 'true' })", CaseStatus.Skipped, "server-side JavaScript. Use --server docker"),
            ("updateOne({ $where: 'true' }, { $set: { a: 1 } })", CaseStatus.Skipped, "server-side JavaScript"),
            (
                "aggregate([{ $set: { b: { $function: { body: 'function () {}', args: [], lang: 'js' } } } }])",
                CaseStatus.Skipped, "server-side JavaScript"),
            ("find().collation({ locale: 'de@collation=phonebook' })", CaseStatus.Skipped, "'de@collation=phonebook'"),
            ("deleteOne({ a: 1 }, { writeConcern: { w: 2 } })", CaseStatus.Skipped, "Use --replica-set"),
            ("find().collation({ locale: 'german' })", CaseStatus.Failed, "'locale' is invalid"),
            ("find({ a: { $nope: 1 } })", CaseStatus.Failed, "unknown operator"),
        ];

        var study = await VerifyAsync([.. cases.Select(item => item.Statement)]);

        Assert.All(study.Cases, item =>
        {
            var (_, status, message) = cases[item.Operation[1] - '0'];
            Assert.Equal(status, item.Status);
            Assert.Contains(message, item.Message);
        });
    }

    [Fact]
    public async Task TheMissingEngineAndSessions_AreGapsToo()
    {
        await server.Admin.RunCommandAsync<BsonDocument>("{ setParameter: 1, internalQueryFrameworkControl: 'trySbeEngine' }");
        var rows = server.Client.GetDatabase("gaps").GetCollection<BsonDocument>("c");
        await rows.InsertOneAsync([]);

        Assert.Contains(
            "lacks the slot-based execution engine. Use --server docker",
            EngineGaps.Describe(await Record.ExceptionAsync(() => rows.CountDocumentsAsync("{}"))));
        var inTransaction = await Record.ExceptionAsync(async () =>
        {
            using var session = await server.Client.StartSessionAsync();
            session.StartTransaction();
            await rows.InsertOneAsync(session, []);
        });
        Assert.Contains("sessions and transactions", EngineGaps.Describe(inTransaction) ?? $"{inTransaction}");
    }

    [Fact]
    public async Task PlansThatAStockServerRunsOtherwise_AreMarkedBesideTheirFigures()
    {
        const string Join = "{ $lookup: { from: 'c', localField: 'a', as: 'x', foreignField: ";
        var study = await VerifyAsync(
            $"aggregate([{Join}'a' }} }}])",
            "aggregate([{ $match: { a: 1 } }, { $group: { _id: '$a', n: { $sum: 1 } } }])",
            $"aggregate([{Join}'_id' }} }}])",
            "aggregate([{ $unwind: '$a' }, { $group: { _id: '$a' } }])",
            "find({ a: 1 })");

        Assert.Equal(
            [StockPlan.HashJoin, StockPlan.SlotBasedGroup, null, null, null],
            study.Cases.Where(item => item.Design == "one").Select(item => item.StockPlan));
        var report = MarkdownWriter.Write(RunReport.Build(Made.Run() with { Studies = [study] }));
        Assert.Contains("| one † | correct |", report);
        Assert.Contains("† one, two: A stock server can run this unindexed", report);
    }

    private async Task<StudyResult> VerifyAsync(params string[] statements)
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(sandbox.Write("gaps.yaml", $$"""
            data: { c: { count: 10, fields: { a: { int: [1, 3] } } } }
            operations: { {{string.Join(", ", statements.Select((_, i) => $"q{i}: {{ requests: 1 }}"))}} }
            designs:
              one: &same
                collections: { c: { from: c } }
                operations: { {{string.Join(", ", statements.Select((text, i) => $"q{i}: \"db.c.{text}\""))}} }
              two: *same
            """));
        return await TestServer.VerifyAsync(TestServer.Smoke(study), uri: server.Uri);
    }
}
