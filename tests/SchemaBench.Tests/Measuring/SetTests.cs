using CsCheck;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Tests.Measuring;

public class SetTests
{
    [Fact]
    public void AnyShuffleOfASet_IsTheSameAnswer_AndNoOtherChangeIs() =>
        Gen.Select(Gen.Select(Gen.Int[0, 5], Gen.Int[0, 3].Array[0, 3]).Array[1, 12], Gen.Int).Check(sample =>
        {
            var (items, random) = (sample.Item1, new SeededRandom(sample.Item2));
            var sets = OpenOrder.SetsAt(["items", "items.tags"]);
            BsonArray Shuffled(IEnumerable<BsonValue> values) => new(values.OrderBy(_ => random.NextDouble()));

            // Totals tie but for the last digits, which must not decide the order.
            BsonDocument Answer() => new("items", Shuffled(items.Select((item, id) => new BsonDocument(new BsonDocument
            {
                ["a"] = item.Item1 * 0.1 * (1 + (random.NextDouble() * 1e-13)),
                ["id"] = random.Next(2) == 0 ? new BsonInt32(1_000_000_000 + id) : new BsonDouble(1_000_000_000 + id),
                ["tags"] = Shuffled(new BsonArray(item.Item2)),
                ["list"] = new BsonArray { 1, 2 },
            }.OrderBy(_ => random.NextDouble())))));
            var expected = SetSorter.Sorted(Answer(), sets);
            (bool Answers, bool Digests) SameAfter(Action<BsonArray> change)
            {
                var answer = Answer();
                change(answer["items"].AsBsonArray);
                var actual = SetSorter.Sorted(answer, sets);
                return (
                    AnswerComparer.FirstDifference(expected, actual, default) is null,
                    AnswerDigest.Of(expected, default) == AnswerDigest.Of(actual, default));
            }

            Assert.Equal((true, true), SameAfter(_ => { }));
            Assert.Equal((false, false), SameAfter(all => all.RemoveAt(0)));
            Assert.Equal((false, false), SameAfter(all => all.Add(all[0])));
            Assert.Equal((false, false), SameAfter(all => all[0]["tags"].AsBsonArray.Add(1)));
            Assert.Equal((false, false), SameAfter(all => all[0]["list"] = new BsonArray { 2, 1 }));
        });

    [Fact]
    public async Task ASetInAnotherOrder_IsRight_UnlessTheReferenceSortsIt()
    {
        const string Group = "{ $group: { _id: '$shop', x: { $addToSet: { tag: '$tag', n: '$n' } } } }";
        static string Sorted(string by) => $"db.c.aggregate([{Group}, {{ $set: {{ x: {{ $sortArray: {{ input: '$x', sortBy: {by} }} }} }} }}])";
        var (up, down, lacking) = (Sorted("1"), Sorted("-1"), Sorted("1").Edit("n: '$n'", "n: 1"));
        (string Operation, string Reference, string Right, string Wrong)[] cases =
        [
            ("{}", $"db.c.aggregate([{Group}])", down, lacking),
            ("{}", up, up, down),
            ("{}", Sorted("{ n: 1 }"), Sorted("{ n: 1, tag: -1 }"), Sorted("{ n: -1 }")),
            ("{}", $"db.c.aggregate([{Group}]).toArray().map(row => ({{ ...row }}))", down, lacking),
            ("{}", $"db.c.aggregate([{Group}]).toArray().map(r => ({{ ...r, x: r.x.sort((a, b) => a.tag - b.tag || a.n - b.n) }}))", up, down),
            ("{}", "db.made.find()", down, lacking),
            ("{ sets: [x] }", up, down, lacking),
        ];
        string Design(string name, IEnumerable<string> queries) =>
            $"  {name}:\n    collections: {{ c: {{ from: rows }}, made: {{ from: rows, pipeline: \"[{Group}]\" }} }}\n    operations:\n"
            + string.Concat(queries.Select((query, i) => $"      q{i}: |\n        {query}\n"));
        var text = "data: { rows: { count: 600, fields: { shop: { int: [1, 2] }, tag: { int: [1, 9] }, n: { int: [1, 3] } } } }\noperations:\n"
            + string.Concat(cases.Select((item, i) => $"  q{i}: {item.Operation}\n"))
            + "designs:\n"
            + Design("reference", cases.Select(item => item.Reference))
            + Design("right", cases.Select(item => item.Right))
            + Design("wrong", cases.Select(item => item.Wrong));

        var result = await Made.VerifyAsync(text);

        Assert.All(result.Cases, item => Assert.True(
            item.Answer() == (item.Design == "wrong" ? "wrong" : "correct"), $"{item.Design}/{item.Operation}: {item.Message}"));
    }

    [Fact]
    public async Task ALoneDesignWithASet_AgreesWithItself_AndHasTheSameDigestInEveryRun()
    {
        var text = File.ReadAllText(Sandbox.InRepository("tests/SchemaBench.Tests/Cases/unordered-array.yaml"));

        var (one, two) = ((await Made.VerifyAsync(text)).Cases[0], (await Made.VerifyAsync(text)).Cases[0]);

        Assert.Equal((CaseStatus.Correct, "tags"), (one.Status, Assert.Single(one.AnswerSets)));
        Assert.Equal(one.AnswersDigest, two.AnswersDigest);
    }

    [Fact]
    public void RunsWithOtherSets_AreComparedOnlyByWhatOrderDoesNotChange()
    {
        var old = new ComparedCase("a", CaseStatus.Correct) { AnswersDigest = "in order" };
        var now = old with { AnswersDigest = "as a set", AnswerSets = ["x"], AnswersDigestInAnyOrder = "content" };

        Assert.False(now.AnswersDifferFrom(old));
        Assert.False(now.AnswersDifferFrom(old with { AnswersDigestInAnyOrder = "content" }));
        Assert.True(now.AnswersDifferFrom(old with { AnswersDigestInAnyOrder = "other content" }));
        Assert.True(now.AnswersDifferFrom(now with { AnswersDigest = "another list" }));
    }

    [Theory]
    [InlineData("x", "'sets' must be a list")]
    [InlineData("[$x]", "'$x' in 'sets' must be the dotted path")]
    [InlineData("[a..b]", "'a..b' in 'sets' must be the dotted path")]
    [InlineData("[a.b, c]", null)]
    public void Sets_AreWrittenBackOrRefused(string sets, string mistake)
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write("s.yaml", Made.Shop.Edit("by-price: { requests", $"by-price: {{ sets: {sets}, requests"));
        static StudySpec Read(string file) => ((SchemaBench.FileStudies.FileStudy)StudyFile.Load(file)).Spec;

        if (mistake is null)
        {
            Assert.Equal(["a.b", "c"], Read(sandbox.Write("t.yaml", SchemaBench.Inputs.StudyWriter.Write(Read(path)))).Operations[0].Sets);
        }
        else
        {
            Assert.Contains(mistake, Assert.Throws<InputException>(() => Read(path)).Message);
        }
    }
}
