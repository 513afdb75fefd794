using SchemaBench.Reports;

namespace SchemaBench.Tests.Queries;

/// <summary>What findings tell people to do, on the plans of a real server.</summary>
public class RemedyTests
{
    private const string Join = "{ $lookup: { from: 'b', localField: 'k', foreignField: '_id', as: 'j' } }, { $unwind: '$j' }";

    private static readonly (string Name, string Code, string[] Says)[] Reads =
    [
        ("or", "find({ $or: [{ m: 1 }, { n: 2 }] })", ["createIndex({ m: 1 }) and db.a.createIndex({ n: 1 })"]),
        ("expr", "find({ $expr: { $lt: ['$n', 3] } })", ["Try db.a.createIndex({ n: 1 })"]),
        ("negation", "find({ n: { $not: { $gt: 3 } } })", ["rests on a negation."]),
        ("two-fields", "find({ $expr: { $eq: ['$n', '$m'] } })", ["rests on an $expr"]),
        (
            "joins",
            "aggregate([{ $limit: 3 }, { $lookup: { from: 'b', localField: 'k', foreignField: 'm', as: 'x' } }, "
                + "{ $lookup: { from: 'b', let: { k: '$k' }, as: 'y', pipeline: [{ $match: { $expr: { $eq: ['$n', '$$k'] } } }] } }])",
            ["db.b.createIndex({ m: 1 })", "db.b.createIndex({ n: 1 })"]),
        (
            "union",
            "aggregate([{ $limit: 1 }, { $unionWith: { coll: 'b', pipeline: [{ $match: { k: 4 } }] } }])",
            ["Try db.b.createIndex({ k: 1 })"]),
        (
            "facet",
            "aggregate([{ $facet: { rows: [{ $sort: { n: -1, _id: 1 } }, { $limit: 3 }], all: [{ $count: 'n' }] } }])",
            ["A sort inside $facet can't use an index."]),
        ("page", $"aggregate([{{ $match: {{ k: 1 }} }}, {Join}, {{ $sort: {{ n: -1, _id: 1 }} }}, {{ $limit: 3 }}])", ["before the page is cut"]),
        (
            "latest",
            "aggregate([{ $sort: { _id: -1 } }, { $group: { _id: '$k', n: { $first: '$n' } } }])",
            ["skip from group to group on db.a.createIndex({ k: 1, _id: -1 })"]),
    ];

    [Fact]
    public async Task Findings_NameTheRealCause_AndTheLargestComeFirst()
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(sandbox.Write("s.yaml", $$"""
            data:
              rows: { count: 120000, fields: { _id: { sequence: 1 }, k: { int: [1, 9] }, m: { int: [1, 900] }, n: { int: [1, 900] } } }
            operations: { {{string.Concat(Reads.Select(read => $"{read.Name}: {{ requests: 1 }}, "))}} }
            designs:
              all:
                collections: { a: { from: rows }, b: { from: rows } }
                operations: { {{string.Concat(Reads.Select(read => $"{read.Name}: \"db.a.{read.Code}\", "))}} }
              some:
                collections: { a: { from: rows, indexes: ["{ k: 1 }"] } }
                operations: { or: "db.a.{{Reads[0].Code}}" }
            """));

        var result = await TestServer.VerifyAsync(TestServer.Smoke(study));

        Assert.All(Reads, read =>
        {
            var findings = result.Cases.Single(item => (item.Design, item.Operation) == ("all", read.Name)).Findings;
            var remedies = string.Join('\n', findings.Select(finding => finding.Remedy));
            Assert.All(read.Says, words => Assert.Contains(words, remedies));
            Assert.DoesNotContain("precomputed", remedies);
            Assert.Equal(read.Name == "negation", remedies.Contains("negation"));
        });
        Assert.Empty(result.Designs[1].Findings);
        var shown = FindingsSection.Build(result).OfType<Bullets>().Single().Items;
        Assert.Equal(8, shown.Count);
        Assert.Contains("nothing was checked", shown[0]);
        Assert.StartsWith("all, joins: The $lookup scans b", shown[1]);
    }
}
