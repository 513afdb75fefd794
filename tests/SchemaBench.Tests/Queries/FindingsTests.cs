using SchemaBench.Queries;
using SchemaBench.Studies.Indexing;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Queries;

public class FindingsTests
{
    [Theory]
    [InlineData(
        "{ at: { $gte: 1 }, kind: { $in: [1, 2] }, status: 'a' }",
        "{ score: -1 }",
        "{}",
        "{ status: 1, kind: 1, score: -1, at: 1 }")]
    [InlineData("{ $and: [{ a: { $eq: 1 } }, { b: /^x/ }] }", "{}", "{}", "{ a: 1, b: 1 }")]
    [InlineData("{ tags: { $elemMatch: { k: 1, v: { $gt: 2 } } } }", "{}", "{}", "{ \"tags.k\": 1, \"tags.v\": 1 }")]
    [InlineData("{ a: { $gt: 1 } }", "{ a: -1 }", "{}", "{ a: -1 }")]
    [InlineData("{ a: 1, b: 2 }", "{ c: 1, d: -1 }", "{ b: 1, a: 1, c: 1, d: 1 }", "{ a: 1, b: 1, c: 1, d: -1 }")]
    [InlineData("{ a: 1, b: 2 }", "{ c: 1, d: -1 }", "{ b: 1, a: 1, c: -1, d: 1, e: 1 }", null)]
    [InlineData("{ a: { $ne: 1 }, b: /x/ }", "{}", "{}", null)]
    [InlineData("{ $or: [{ a: 1 }, { b: 1 }] }", "{}", "{}", "{ a: 1 } + { b: 1 }")]
    [InlineData("{ $or: [{ a: 1 }, { b: { $ne: 1 } }] }", "{}", "{}", null)]
    [InlineData("{ k: 1, $or: [{ a: 1 }, { b: 1 }] }", "{}", "{ k: 1 }", "{ k: 1, a: 1 } + { k: 1, b: 1 }")]
    [InlineData("{ $expr: { $and: [{ $gt: ['$b', 1] }, { $eq: ['$a', 1] }] } }", "{}", "{}", "{ a: 1, b: 1 }")]
    [InlineData("{ a: 1, $text: { $search: 'x' } }", "{}", "{}", null)]
    [InlineData("{ _id: 1, a: 1 }", "{}", "{}", null)]
    public void Suggest_FollowsEqualitySortRange(string filter, string sort, string inUse, string expected)
    {
        static BsonDocument Parse(string text) => new Mql(text).ToDocument();

        var keys = IndexAdvisor.Choices(new IndexSite("c", new(Parse(filter), Parse(sort)))).Beyond([Parse(inUse)]);

        Assert.Equal(expected ?? "", string.Join(" + ", keys.Select(index => ShellWriter.Line(index.Key))));
    }

    [Fact]
    public async Task TopTen_GetsTheFindingsOfEachIndex()
    {
        var workload = TestServer
            .Smoke(new IndexingStudy(), "events=60000")
            .Where(item => item.Operation.Name == "top-ten");

        var result = await TestServer.VerifyAsync(workload);

        List<Finding> Of(string design) => result.Cases.Single(item => item.Design == design).Findings;
        Assert.Equal(
            "db.events.createIndex({ status: 1, category: 1, score: -1, createdAt: 1 })",
            Of("no-index")[0].SuggestedIndex);
        Assert.Equal(["collection-scan", "blocking-sort"], Of("no-index").Select(finding => finding.Rule));
        Assert.Contains(Of("single-field"), finding => finding.Rule == "many-examined");
        Assert.Equal(["blocking-sort"], Of("range-first").Select(finding => finding.Rule));
        Assert.Empty(Of("esr"));
        Assert.Equal(["covered"], Of("covered").Select(finding => finding.Rule));
        Assert.Equal(
            ["hidden"],
            result.Designs.Where(d => d.Findings.Exists(f => f.Rule == "unused-index")).Select(d => d.Name));
    }

    /// <summary>A stock server's hash join reads the other collection only once, so that must be large enough.</summary>
    [Fact]
    public async Task Design_GetsFindingsOnlyWhereTheyMatter()
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(
            sandbox.Write(
                "s.yaml",
                $$"""
                data:
                  few: { count: 6, fields: { n: { sequence: 1 } } }
                  many: { count: 12000, fields: { n: { sequence: 1 }, m: { int: [1, 9] } } }
                  huge: { count: 1, fields: { text: { hex: 9000000 } } }
                operations: { small-scan: , join: , chatty: }
                designs:
                  only:
                    collections:
                      few: { from: few }
                      many: { from: many, indexes: [{ m: 1 }, { m: 1, n: 1 }, "{ n: -1, m: 1 }, { unique: true, hidden: true }"] }
                      huge: { from: huge }
                    operations:
                      small-scan: 'db.few.find({ n: 3 }).sort({ n: 1 })'
                      join: 'db.few.aggregate({ $lookup: { from: "many", localField: "n", foreignField: "n", as: "x" } })'
                      chatty: '{{string.Concat(Enumerable.Repeat("db.few.findOne();", 12))}}'
                """));

        var result = await TestServer.VerifyAsync(TestServer.Smoke(study));

        Assert.All(result.Cases, item => Assert.True(item.Work?.DocsExamined > 0, $"{item.Message} {item.Work}"));
        Assert.Equal(
            ["", "lookup-scan", "many-round-trips"],
            result.Cases.Select(item =>
                string.Join(' ', item.Findings.Select(f => f.Rule).Where(rule => rule != "nothing-checked"))));
        Assert.Equal(
            ["large-document", "prefix-index", "unused-index", "unused-index"],
            result.Designs[0].Findings.Select(finding => finding.Rule));
    }

    [Fact]
    public async Task SuggestIndexes_MeasuresATwinWithItsPrice()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop.Edit("[\"{ price: 1 }\", \"{ maker: 1 }\"]", "[\"{ maker: 1 }\"]"));

        var outcome = await sandbox.RunAsync(
            $"run shop.yaml --scale smoke --set items.count=3000 --design copied --suggest-indexes --uri {TestServer.Uri} --out out");

        outcome.Expect(0, "copied, with db.items.createIndex({ price: 1 })").Expect(0, "- rename: t");
        var study = sandbox.Result().Studies[0];
        var (plain, twin) = (
            study.Cases.First(c => c.Design == "copied"),
            study.Cases.First(c => c.Design == "copied+index"));
        Assert.Equal(3000, plain.Work.DocsExamined);
        Assert.InRange(twin.Work.DocsExamined.Value, 1, 150);
        Assert.All(study.Cases, item => Assert.NotNull(item.Time));
        var size = study.Designs[1].Storage.Collections.Single().Indexes["price_1"];
        Assert.InRange(size.Value, 4096, 1_000_000);
        outcome.Expect(0, $"What it adds takes {Units.Bytes(size)} on disk.");
    }

    [Fact]
    public async Task SuggestIndexes_WithACollation_KeepsThePlainIndexForOtherQueries()
    {
        using var sandbox = new Sandbox();
        var study = StudyFile.Load(
            sandbox.Write(
                "s.yaml",
                """
                data: { items: { count: 3000, fields: { code: { hex: 8 } } } }
                operations:
                  exact: { parameters: { code: { ref: items.code } } }
                  any-case: { parameters: { code: { ref: items.code } } }
                designs:
                  only:
                    collections: { items: { from: items, indexes: [{ code: 1 }] } }
                    operations:
                      exact: 'db.items.find({ code: params.code })'
                      any-case: 'db.items.find({ code: params.code }).collation({ locale: "en", strength: 2 })'
                """));

        var result = await TestServer.VerifyAsync(TestServer.Smoke(study, "items.count=3000"), IndexedTwin.AddAllAsync);

        Assert.Equal([1, 3000, 1, 1], result.Cases.Select(item => item.Work.DocsExamined));
    }
}
