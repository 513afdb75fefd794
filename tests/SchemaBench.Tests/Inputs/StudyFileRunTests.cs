using SchemaBench.Analysis;
using SchemaBench.FileStudies;
using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Tests.Inputs;

public class StudyFileRunTests
{
    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Sandbox.InRepository("examples"), "*.yaml").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Example_IsCorrect(string name)
    {
        var study = (FileStudy)StudyFile.Load(Sandbox.InRepository($"examples/{name}"));

        // The example for `advise` has one design, which gets a copy to be compared with.
        study = study.Spec.Designs is [var only]
            ? new FileStudy(study.Spec with { Designs = [only, only with { Name = "copy" }] }, study.Imports)
            : study;

        AssertChecked(await TestServer.VerifyAsync(TestServer.Smoke(study), edgeCases: 5));
    }

    [Fact]
    public async Task Init_WritesAStarterThatRunsAndOverwritesNothing()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("study.schema.json", "mine");

        (await sandbox.RunAsync("init")).Expect(0);
        (await sandbox.RunAsync($"run study.yaml --scale smoke --uri {TestServer.Uri} --out out")).Expect(
            0,
            "speed-up");
        (await sandbox.RunAsync("init")).Expect(2, "exists already");

        var study = sandbox.Result().Studies[0];
        AssertChecked(study);
        var (summed, computed) = (study.Cases.FindAll(c => c.Design == "summed"), study.Cases.FindAll(c => c.Design == "computed"));
        Assert.True(summed[0].Work.DocsExamined > 20 * computed[0].Work.DocsExamined);
        Assert.Equal((1, 2), (summed[1].Work.RoundTrips, computed[1].Work.RoundTrips));
        Assert.Equal("mine", File.ReadAllText(sandbox.Path("study.schema.json")));
    }

    [Theory]
    [InlineData(
        "find({ price: params.price }",
        "find({ price: { $gte: params.price } }",
        "by-price",
        "should not be there")]
    [InlineData("{ name: 1 })", "{ name: 1 }).skip(1)", "by-price", "is missing")]
    [InlineData("items.updateMany", "items.updateOne", "rename", "After rename with { params: { maker: ")]
    public async Task Fault_InOneDesign_IsWrongWithItsRequest(
        string old, string replacement, string operation, string message)
    {
        var cases = (await VerifyAsync(Made.Shop.Edit(old, replacement))).Cases.FindAll(c => c.Operation == operation);

        Assert.Equal([CaseStatus.Correct, CaseStatus.Wrong], cases.Select(item => item.Status));
        Assert.Contains(message, cases[1].Message);
        Assert.Matches(@"with \{ params: \{ price: \d+ \} \}: at answer", cases[1].Message);
    }

    [Fact]
    public async Task Run_WrongDesign_EndsWithCode1AndIsNeverTimed()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("shop.yaml", Made.Shop.Edit("items.updateMany", "items.updateOne"));

        (await sandbox.RunAsync($"run shop.yaml --scale smoke --operation rename --uri {TestServer.Uri} --out out"))
            .Expect(1, "wrong");

        Assert.Equal(
            [(CaseStatus.Correct, true), (CaseStatus.Wrong, false)],
            sandbox.Result().Studies[0].Cases.Select(item => (item.Status, item.Time is not null)));
    }

    [Fact]
    public async Task StaleCopy_ThatRandomRequestsWouldMiss_IsFound()
    {
        var text = Made
            .Shop.Edit("count: 50", "count: 3000")
            .Edit("count: 2000", "count: 9000")
            .Edit("[1, 40]", "[1, 1000000]")
            .Edit(
                "items.updateMany({ maker: params.maker }, { $set: { name:",
                "items.updateMany({ maker: params.maker }, { $set: { other:");

        var result = await VerifyAsync(text, "makers.count=3000", "items.count=9000");

        Assert.Equal(CaseStatus.Wrong, result.Cases[^1].Status);
    }

    [Theory]
    [InlineData("{ price: { ref: items.price } }", "{ price: { constant: -1 } }", "every answer was empty")]
    [InlineData(
        "{ maker: { ref: makers._id }, name",
        "{ maker: { constant: -1 }, name",
        "no request of this write matched")]
    [InlineData(
        "      by-price: |\n        db.items.find({ price: params.price }, { name: 1 })\n",
        "",
        "no other design does both")]
    [InlineData("$set: { name: params.name }", "$set: { other: params.name }", "changed no answer")]
    public async Task Check_ThatCouldNotHaveFailed_IsAWarning(string old, string replacement, string cause)
    {
        var result = await VerifyAsync(Made.Shop.Edit(old, replacement));

        Assert.Contains(result.Cases.First(item => item.Operation == "rename").Findings, finding =>
            finding.Message.Contains(cause));
    }

    [Fact]
    public async Task Answer_InAnotherOrder_IsWrongAndSaysSo()
    {
        var text = Made.Shop.Edit("by-price: { requests", "by-price: { ordered: true, requests")
            .Edit("{ name: 1 })", "{ name: 1 }).sort({ _id: -1 })");

        Assert.Contains("Only the order differs", (await VerifyAsync(text)).Cases[1].Message);
    }

    [Theory]
    [InlineData("db.items.deleteMany({ maker: params.maker })", "% of its requests matched no document", "correct")]
    [InlineData("db.items.updateMany({}, { $set: { other: 1 } })", "no read shows these writes", "skipped")]
    public async Task Load_OfWritesThatDoNothingOrThatNoReadShows_SaysSo(string write, string message, string check)
    {
        using var sandbox = new Sandbox();
        var text = Made.Shop
            .Edit("db.makers.updateOne({ _id: params.maker }, { $set: { name: params.name } })", write)
            .Edit("db.items.updateMany({ maker: params.maker }, { $set: { name: params.name } })", write);
        var workload = TestServer.Smoke(StudyFile.Load(sandbox.Write("shop.yaml", text)))
            .Where(item => item.Id == "shop/copied/rename");
        var plan = new LoadPlan { Closed = new(Threads: 1, Iterations: 20, null), WarmUp = TimeSpan.Zero };

        var result = await TestServer.VerifyAsync(workload, run => new StudyLoader(run, plan).RunAsync());

        var load = Assert.Single(result.Loads);
        Assert.Contains(message, string.Concat(load.Notes) + load.Check.Message);
        Assert.Equal(check, $"{load.Check.Status}", ignoreCase: true);
    }

    [Fact]
    public async Task Compare_AfterEveryDesignsAnswersChanged_Warns()
    {
        async Task<ComparedRun> SideAsync(string text) => ComparedRun.Of("run", new RunResult
        {
            Environment = new() { Server = new() { Kind = "uri", Version = "" } },
            Studies = [await VerifyAsync(text)],
        });
        var old = await SideAsync(Made.Shop);
        var reordered = await SideAsync(Made.Shop.Edit("{ $project:", "{ $sort: { _id: -1 } }, { $project:"));
        var emptied = await SideAsync(Made.Shop.Edit("{ price: params.price }", "{ price: params.price, n: 1 }"));

        Assert.Empty(RunComparer.Compare(old, reordered, new()).Notes);
        Assert.Contains(
            "the answers changed in shop/joined/by-price, shop/copied/by-price",
            Assert.Single(RunComparer.Compare(old, emptied, new()).Notes));
    }

    [Fact]
    public async Task Statements_EveryMethod_DoesWhatItsEquivalentDoes()
    {
        var result = await VerifyAsync(
            """
            data:
              rows: { count: 400, fields: { _id: { sequence: 1 }, n: { int: [1, 5] }, text: { oneOf: ["$n", "a"] } } }
            operations:
              all: { ignore: [noise.at] }
              one: { parameters: { id: { ref: rows._id } } }
              count: { parameters: { text: { constant: "$n" } } }
              values:
              write: { requests: 3, parameters: { id: { sequence: 1, step: 5 }, text: { constant: "$n" } } }
            designs:
              a:
                collections: { rows: { from: rows }, log: { options: { capped: true, size: 10000 } } }
                operations:
                  all: |
                    db.rows.aggregate([{ $set: { noise: { at: { $rand: {} } } } }])
                  one: |
                    db.rows.findOne({ _id: params.id }, { n: 1 })
                  count: |
                    db.rows.countDocuments({ text: params.text })
                  values: db.rows.distinct("n")
                  write: |
                    db.rows.insertOne({ n: 9 }); db.rows.insertMany([{ n: 8 }])
                    db.rows.updateOne({ _id: params.id }, { $set: { text: params.text } })
                    db.rows.deleteOne({ _id: { $gt: 390, $lt: 392 } })
                    db.rows.replaceOne({ _id: 1000 }, { n: 7 }, { upsert: true })
                    db.log.insertOne({ id: params.id })
              b:
                collections: { my-rows: { from: rows } }
                operations:
                  all: |
                    db.getCollection("my-rows").find({}, { n: 1, text: 1, noise: { at: "x" } }).sort({ n: 1 }).toArray()
                  one: |
                    db["my-rows"].aggregate({ $match: { _id: params.id } }, { $project: { n: 1 } })
                  count: |
                    db["my-rows"].find({ $expr: { $eq: ["$text", params.text] } }).count()
                  values: |
                    db["my-rows"].distinct("n", { n: { $gt: 0 } })
                  write: |
                    db["my-rows"].insertMany([{ n: 9 }]); db["my-rows"].insertOne({ n: 8 })
                    db["my-rows"].findOneAndUpdate({ _id: params.id }, [{ $set: { text: params.text } }])
                    db["my-rows"].deleteMany({ _id: 391 })
                    db["my-rows"].aggregate([{ $limit: 1 }, { $replaceWith: { _id: 1000, n: 7 } }, { $merge: "my-rows" }])
            """,
            "rows.count=400");

        AssertChecked(result);
    }

    [Fact]
    public async Task Seeding_ThatTheServerRefuses_FailsOnlyThatDesign()
    {
        var result = await VerifyAsync(Made.Shop.Edit("\"{ maker: 1 }\"", "\"{ maker: 1 }, { unique: true }\""));

        Assert.Equal(
            [CaseStatus.Correct, CaseStatus.Failed, CaseStatus.Correct, CaseStatus.Failed],
            result.Cases.Select(item => item.Status));
        Assert.Contains("duplicate key", result.Cases[1].Message);
    }

    internal static void AssertChecked(StudyResult result) => Assert.All(result.Cases, item =>
        {
            Assert.True(item.Status == CaseStatus.Correct, $"{item.Design}/{item.Operation}: {item.Message}");
            Assert.DoesNotContain(item.Findings, finding => finding.Rule == "nothing-checked");
        });

    private static Task<StudyResult> VerifyAsync(string text, params string[] settings) => Made.VerifyAsync(text, 5, settings);
}
