using System.Text.RegularExpressions;
using SchemaBench.Analysis;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Measuring;

public class WrongDesignTests
{
    [Fact]
    public async Task DesignsWrongInRareRequests_AreWrongWithACounterExample_AndTheOthersCorrect()
    {
        var study = StudyFile.Load(Sandbox.InRepository("tests/SchemaBench.Tests/Cases/wrong-designs.yaml"));

        var result = await TestServer.VerifyAsync(new Selection().Apply([study])[0], edgeCases: 60);

        Assert.Equal(5, result.Cases.Count(item => item.Status == CaseStatus.Wrong));
        Assert.All(result.Cases, item =>
            Assert.Equal(item.Design.StartsWith("bad-", StringComparison.Ordinal) ? "wrong" : "correct", item.Answer()));
        Assert.EndsWith("--request '{ buyer: 1 }'", result.Cases.Single(item => item.Design == "bad-capped-array").Repeat);
        Assert.Contains("\"fax\"", result.Cases.Single(item => item.Design == "bad-rare-value").Message);
    }

    [Theory]
    [InlineData("prefix-search")]
    [InlineData("keep-the-latest")]
    public async Task AWrongPrefixSearchOrALateWriteThatWins_IsFound(string name)
    {
        var text = File.ReadAllText(Sandbox.InRepository($"tests/SchemaBench.Tests/Cases/{name}.yaml"));

        var judged = (await Made.VerifyAsync(text, edgeCases: 20)).Cases.Where(item => item.Operation != "latest");

        Assert.All(judged, item => Assert.True(
            item.Answer() == (item.Design.StartsWith("bad-", StringComparison.Ordinal) ? "wrong" : "correct"),
            $"{item.Design}/{item.Operation}: {item.Message}"));
    }

    [Theory]
    [InlineData("{ name: 1 })", "{ name: 1 }).limit(8)", "by-price with { params: { price: ")]
    [InlineData("items.updateMany", "items.updateOne", "After rename with { params: { maker: ")]
    public async Task TheRepeatCommand_ShowsTheSameFaultWithOneRequest(string old, string replacement, string message)
    {
        using var sandbox = new Sandbox();
        sandbox.Environment[ServerOptions.UriVariable] = TestServer.Uri;
        var study = StudyFile.Load(sandbox.Write("it's a shop.yaml", Made.Shop.Edit(old, replacement)));
        var wrong = (await TestServer.VerifyAsync(TestServer.Smoke(study, "items.count=210"), edgeCases: 20)).Cases.First(item => item.IsFault());
        sandbox.AddProgram("schemabench", $"exec '{Executables.Dotnet}' '{Sandbox.Program}' \"$@\" --out out");

        (await sandbox.Start("sh", "-c", wrong.Repeat).EndAsync()).Expect(1, message);

        var again = Assert.Single(sandbox.Result().Studies[0].Cases);
        Assert.Equal((wrong.Message, 1), (again.Message, again.Evidence.Requests));
    }

    [Fact]
    public async Task AWriteWrongOnlyOnItsBoundary_IsFoundAlthoughLaterWritesWouldHideIt()
    {
        const string Study = """
            data: { rows: { count: 3000, fields: { n: { int: [1, 1000000] } } } }
            operations:
              left: { parameters: { unused: { constant: 1 } } }
              purge: { parameters: { below: { int: [1, 1000000] } } }
            designs:
              right:
                collections: &rows { rows: { from: rows, indexes: ["{ n: 1 }"] } }
                operations: { left: db.rows.countDocuments(), purge: 'db.rows.deleteMany({ n: { $lt: params.below } })' }
              wrong:
                collections: *rows
                operations: { left: db.rows.countDocuments(), purge: 'db.rows.deleteMany({ n: { $lte: params.below } })' }
            """;

        Assert.Equal("correct", (await Made.VerifyAsync(Study, edgeCases: 0)).Cases[^1].Answer());
        Assert.Equal("wrong", (await Made.VerifyAsync(Study)).Cases[^1].Answer());
    }

    [Fact]
    public async Task AComputedBoundaryARepeatedItemAndACappedList_AreFound()
    {
        const string Study = """
            data:
              rows:
                count: 6000
                fields:
                  _id: { sequence: 1 }
                  at: { date: [2024-01-01, 2026-01-01] }
                  items: { array: [1, 4], of: { object: { key: { int: [1, 300] }, n: { int: [1, 1000] } } } }
            operations:
              week: { parameters: { from: { date: [2024-01-01, 2026-01-01] } } }
              keys: { parameters: { id: { ref: rows._id } } }
              all: { parameters: { keys: { array: [2, 2], of: { ref: rows.items.key } } } }
            designs:
              right:
                collections: &rows { rows: { from: rows } }
                operations:
                  week: 'db.rows.countDocuments({ $expr: { $lt: ["$at", { $dateAdd: { startDate: params.from, unit: "day", amount: 7 } }] } })'
                  keys: 'db.rows.find({ _id: params.id }, { n: { $size: "$items.key" } })'
                  all: 'db.rows.countDocuments({ "items.key": { $all: params.keys } })'
              wrong:
                collections: { rows: { from: rows, pipeline: '[{ $set: { first: { $slice: ["$items.key", 3] } } }]' } }
                operations:
                  week: 'db.rows.countDocuments({ $expr: { $lte: ["$at", { $dateAdd: { startDate: params.from, unit: "day", amount: 7 } }] } })'
                  keys: 'db.rows.find({ _id: params.id }, { n: { $size: { $setUnion: "$items.key" } } })'
                  all: 'db.rows.countDocuments({ first: { $all: params.keys } })'
            """;

        var result = await Made.VerifyAsync(Study, edgeCases: 60);

        Assert.Equal(["wrong", "wrong", "wrong"], result.Cases.Where(item => item.Design == "wrong").Select(item => item.Answer()));
    }

    [Fact]
    public async Task AnUpsertsKey_IsChosenAlthoughAUniqueIndexHasIt()
    {
        const string Study = """
            data: { rows: { count: 1000, fields: { key: { sequence: 1 } } } }
            operations:
              total: { parameters: { unused: { constant: 1 } } }
              hit: { requests: 2, parameters: { key: { int: [1, 101] } } }
            designs:
              right:
                collections: &rows { rows: { from: rows, indexes: ["{ key: 1 }, { unique: true }"] } }
                operations:
                  total: db.rows.countDocuments()
                  hit: 'db.rows.updateOne({ key: params.key }, { $set: { key: params.key } }, { upsert: true })'
              wrong:
                collections: *rows
                operations: { total: db.rows.countDocuments(), hit: 'db.rows.updateOne({ key: params.key }, { $set: { key: params.key } })' }
            """;

        Assert.Contains("hit with { params: { key: 101 } }", (await Made.VerifyAsync(Study)).Cases[^1].Message);
    }

    [Fact]
    public async Task ADocumentThatOnlyAChosenWriteUpserts_HasTheSameIdInEveryDesign()
    {
        const string Study = """
            data: { rows: { count: 1000, fields: { key: { sequence: 1 } } } }
            operations:
              row: { parameters: { key: { int: [1, 101] } } }
              hit: { requests: 2, parameters: { key: { int: [1, 101] } } }
            designs:
              one: &one
                collections: { rows: { from: rows } }
                operations:
                  row: 'db.rows.find({ key: params.key })'
                  hit: 'db.rows.updateOne({ key: params.key }, { $inc: { n: 1 }, $setOnInsert: { new: true } }, { upsert: true })'
              two: *one
            """;

        Assert.All((await Made.VerifyAsync(Study)).Cases, item => Assert.True(item.Answer() == "correct", item.Message));
    }

    [Fact]
    public async Task ARequestThatTheReferenceRefuses_IsLeftOutAndNotCalledAllPossible()
    {
        const string Study = """
            data: { rows: { count: 10, fields: { n: { sequence: 1 } } } }
            operations: { share: { requests: 2, parameters: { parts: { int: [0, 30] } } } }
            designs:
              one: &one
                collections: { rows: { from: rows } }
                operations: { share: 'db.rows.find({}, { part: { $divide: ["$n", params.parts] } })' }
              two: *one
            """;

        var two = (await Made.VerifyAsync(Study)).Cases[1];

        Assert.Equal(("correct", 30, false), (two.Answer(), two.Evidence.Requests, two.Evidence.IsExhaustive));
    }

    [Fact]
    public async Task Reports_SayWhatTheVerdictRestsOn_AndShowUncheckedCasesAsSuch()
    {
        var checkedOne = await Made.VerifyAsync(Made.Shop);
        var empty = await Made.VerifyAsync(Made.Shop.Edit("{ price: { ref: items.price } }", "{ price: { constant: -1 } }"));
        var run = Made.Run() with { Studies = [checkedOne, empty with { Name = "empty" }] };

        var text = TerminalWriter.Write(RunReport.Build(run));
        var comparison = RunComparer.Compare(ComparedRun.Of("a", run), ComparedRun.Of("b", run), new());

        Assert.Contains("copied agrees with joined on all 40 possible requests.", text);
        Assert.Matches(@"copied agrees with joined on \d+ reads after \d+ writes, \d+ of them edge cases", text);
        Assert.Equal(4, Regex.Count(text, @"(joined|copied) +unchecked"));
        Assert.All(empty.Cases, item => Assert.Equal(CaseStatus.Correct, item.Status));
        Assert.Contains("empty/copied/by-price (unchecked)", TerminalWriter.Write(ComparisonReport.Build(comparison)));
    }

    [Theory]
    [InlineData(false, "correct")]
    [InlineData(true, "wrong")]
    public async Task AStudyInCSharp_IsCheckedOnTheOddOnesOfItsAllowedRequests(bool listsThem, string answer)
    {
        var result = await TestServer.VerifyAsync(TestServer.Smoke(new ListStudy(listsThem)), edgeCases: null);

        Assert.Equal(answer, result.Cases[0].Answer());
        Assert.Equal(listsThem, result.Cases[0].Repeat?.EndsWith("--request 617", StringComparison.Ordinal) == true);
    }

    /// <summary>A thousand short lists and one long one, stored with a cap.</summary>
    private sealed class ListStudy : Study<int[]>
    {
        public ListStudy(bool listsThem)
            : base("lists", "")
        {
            var read = new ReadOperation<int[], int, int[]>("items", "")
            {
                Requests = (_, _) => [1, 2, 3],
                AllowedRequests = listsThem ? (lengths, _) => Enumerable.Range(0, lengths.Length) : null,
                Oracle = (lengths, list) => [.. Enumerable.Range(0, lengths[list])],
            };
            (Operations, Designs) = ([read], [new Capped(read)]);
        }

        public override IReadOnlyList<Operation<int[]>> Operations { get; }

        public override IReadOnlyList<Design<int[]>> Designs { get; }

        public override int[] CreateSource(StudySettings settings) => [.. Enumerable.Range(0, 1000).Select(n => n == 617 ? 30 : 3)];

        public override long CountRecords(int[] source) => source.Length;
    }

    private sealed class Capped : Design<int[]>
    {
        public Capped(ReadOperation<int[], int, int[]> read)
            : base("capped", "")
        {
            Collection("lists", lengths => lengths.Select((length, id) => new Stored(id, [.. Enumerable.Range(0, length).Take(20)])));
            Handle(read, async (database, id) =>
                (await database.GetCollection<Stored>("lists").Find(list => list.Id == id).SingleAsync()).Items);
        }
    }

    private sealed record Stored(int Id, int[] Items);
}
