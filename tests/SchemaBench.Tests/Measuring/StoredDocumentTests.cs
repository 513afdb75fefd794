namespace SchemaBench.Tests.Measuring;

/// <summary>Writes that no read shows. The first design is the reference.</summary>
public class StoredDocumentTests
{
    private const string Set = "db.c.updateOne({ _id: params.id }, { $set: { n: params.n } })";

    [Theory]
    [InlineData("", Set, "db.c.updateOne({ _id: params.id }, [{ $set: { n: params.n } }])", "db.c.updateOne({ _id: params.id }, { $max: { n: params.n } })")]
    [InlineData(
        "",
        "db.c.updateOne({ _id: params.id }, { $currentDate: { at: true } })",
        "db.c.updateOne({ _id: params.id }, { $set: { at: new Date() } })",
        "db.c.updateOne({ _id: params.id }, { $set: { _id: params.id } })")]
    [InlineData(
        "",
        "db.c.updateOne({ _id: params.id }, [{ $set: { log: [{ luck: { $rand: {} }, at: '$$NOW', n: params.n }] } }])",
        "db.c.updateOne({ _id: params.id }, { $set: { log: [{ luck: Math.random(), at: new Date(), n: params.n }] } })",
        "db.c.updateOne({ _id: params.id }, [{ $set: { log: [{ luck: { $rand: {} }, at: '$$NOW', n: '$n' }] } }])")]
    [InlineData(
        "",
        "db.log.replaceOne({ of: params.id }, { of: params.id, n: params.n }, { upsert: true })",
        "db.log.updateOne({ of: params.id }, { $set: { n: params.n } }, { upsert: true })",
        "db.log.insertOne({ of: params.id, n: params.n })")]
    [InlineData(
        "ignore: [version], ",
        "db.c.updateOne({ _id: params.id }, { $addToSet: { all: params.n } })",
        "db.c.updateOne({ _id: params.id }, [{ $set: { version: 1, all: { $setUnion: [{ $ifNull: ['$all', []] }, [params.n]] } } }])",
        "db.c.updateOne({ _id: params.id }, { $push: { all: params.n } })")]
    public async Task AWriteThatNoReadShows_IsJudgedByTheDocuments(string keys, string reference, string right, string wrong)
    {
        var cases = await VerifyAsync(keys, 5, 0, reference, right, wrong);

        Assert.Equal(["correct", "correct", "wrong"], cases.Select(item => item.Answer()));
        Assert.Single(cases[1].Evidence.Collections);
        Assert.Contains("the documents differ from those of d0", cases[2].Message);
    }

    [Theory]
    [InlineData("db.c.updateOne({ n: { $gt: 0 } }, { $inc: { hits: 1 } })", "db.c.updateOne({ n: { $gt: 0 } }, { $inc: { hits: 1 } }, { hint: { at: 1 } })")]
    [InlineData("db.c.deleteMany({ $sampleRate: 0.1 })", "db.c.deleteMany({ $sampleRate: 0.1 })")]
    [InlineData("db.log.insertOne({ n: params.n })", "db.log.updateOne({ _id: params.id }, { $push: { all: params.n } }, { upsert: true })")]
    public async Task DocumentsThatMayFairlyDiffer_LeaveTheWriteUnchecked(string reference, string other) =>
        Assert.All(await VerifyAsync("", 50, 0, reference, other), item => Assert.Equal("unchecked", item.Answer()));

    [Fact]
    public async Task AFaultInOneChosenWrite_IsNamedWithItsRequest()
    {
        var wrong = (await VerifyAsync("", 100, 10, Set, Set.Edit("_id: params.id", "_id: { $eq: params.id, $ne: 100 }")))[1];

        Assert.Contains("at c[_id=100].n, expected", wrong.Message);
        Assert.Contains("--request '{ id: 100,", wrong.Repeat);
    }

    [Fact]
    public async Task InACollectionTooLargeToCompareWhole_WhatTheWritesAimAtIsCompared()
    {
        var cases = await VerifyAsync("", 21_000, 0, Set, Set.Edit("$set", "$inc"));

        Assert.Equal(["correct", "wrong"], cases.Select(item => item.Answer()));
    }

    private static async Task<List<SchemaBench.Results.CaseResult>> VerifyAsync(string keys, int rows, int edgeCases, params string[] writes)
    {
        var text = $$"""
            data: { rows: { count: 1, fields: { _id: { sequence: 1 }, n: { int: [1, 3] }, at: { date: [2024-01-01, 2025-01-01] } } } }
            operations: { write: { {{keys}}requests: 12, parameters: { id: { ref: rows._id }, n: { int: [1, 3] } } } }
            designs:

            """;
        var indexes = writes.Any(write => write.Contains("hint")) ? "['{ at: 1 }']" : "[]";
        var log = writes[0].Contains("db.log") ? "log: {}" : $"c: {{ from: rows, indexes: {indexes} }}";
        var designs = writes.Select((write, i) => $"  d{i}:\n    collections: {{ {log} }}\n    operations:\n      write: |\n        {write}\n");
        return (await Made.VerifyAsync(text + string.Concat(designs), edgeCases, $"rows.count={rows}")).Cases;
    }
}
