using CsCheck;
using SchemaBench.Measuring;

namespace SchemaBench.Tests.Measuring;

public class AnswerComparerTests
{
    private static readonly Gen<BsonDocument[]> Rows = Gen.Select(
        Gen.Int[0, 5],
        Gen.Double[0.5, 1e6],
        Gen.Int[0, 9].Array[0, 3],
        (id, price, tags) =>
            new BsonDocument
            {
                ["id"] = id,
                ["price"] = price,
                ["tags"] = new BsonArray(tags),
            }).Array[1, 8];

    [Theory]
    [InlineData("{ a: 1, b: 2 }", "{ b: 2.0, a: Long('1') }", AnswerOrder.Exact, null)]
    [InlineData("0.3", "0.30000000000000004", AnswerOrder.Exact, null)]
    [InlineData("NumberDecimal('1.50')", "1.5", AnswerOrder.Exact, null)]
    [InlineData("NaN", "NaN", AnswerOrder.Exact, null)]
    [InlineData("[[1, 2], [3]]", "[[3], [2, 1]]", AnswerOrder.Any, null)]
    [InlineData("[[1, 2]]", "[[2, 1]]", AnswerOrder.AnyRowOrder, "at answer, expected [1, 2] but got [2, 1]")]
    [InlineData("[1, 2]", "[2, 1]", AnswerOrder.Exact, "at answer[0], expected 1 but got 2")]
    [InlineData("[1, 1, 2]", "[1, 2, 2]", AnswerOrder.Any, "at answer, expected 1 but got 2")]
    [InlineData(
        "5000000000000.0",
        "5000000000001.0",
        AnswerOrder.Exact,
        "at answer, expected 5000000000000 but got 5000000000001")]
    [InlineData("1.5", "Infinity", AnswerOrder.Exact, "at answer, expected 1.5 but got Infinity")]
    [InlineData("1", "'1'", AnswerOrder.Exact, "at answer, expected 1 but got \"1\"")]
    [InlineData("{ a: null }", "{}", AnswerOrder.Exact, "at answer.a, expected null but the field is missing")]
    [InlineData("{}", "{ a: 1 }", AnswerOrder.Exact, "at answer.a, expected no such field but got 1")]
    [InlineData(
        "[{ id: 1, n: 1 }, { id: 2, n: 2 }]",
        "[{ id: 2, n: 3 }, { id: 1, n: 1 }]",
        AnswerOrder.Any,
        "at answer[id=2].n, expected 2 but got 3")]
    public void FirstDifference_NamesThePlaceAndBothValues(
        string expected,
        string actual,
        AnswerOrder order,
        string difference) =>
        Assert.Equal(
            difference,
            AnswerComparer.FirstDifference(ShellReader.ReadValue(expected), ShellReader.ReadValue(actual), order));

    [Fact]
    public void FirstDifference_ReorderedRetypedAndRounded_IsNone() =>
        Rows.Check(rows =>
        {
            var other = rows.Reverse()
                .Select(row => new BsonDocument
                {
                    ["tags"] = row["tags"],
                    ["price"] = row["price"].AsDouble * (1 + 1e-13),
                    ["id"] = row["id"].ToDouble(),
                });

            Assert.Null(
                AnswerComparer.FirstDifference(new BsonArray(rows), new BsonArray(other), AnswerOrder.AnyRowOrder));
        });

    [Fact]
    public void FirstDifference_AnyRowLostRepeatedOrChanged_IsFound() =>
        Gen.Select(Rows, Gen.Int[0, 99], Gen.Enum<AnswerOrder>())
            .Check(sample =>
            {
                var (rows, at) = (sample.Item1, sample.Item2 % sample.Item1.Length);
                var changed = new BsonDocument(rows[at].Elements).Set("price", rows[at]["price"].AsDouble * 1.000001);
                BsonDocument[][] faults =
                [
                    [.. rows[..at], .. rows[(at + 1)..]],
                    [.. rows, rows[at]],
                    [.. rows[..at], changed, .. rows[(at + 1)..]],
                ];

                Assert.All(faults, fault =>
                    Assert.NotNull(
                        AnswerComparer.FirstDifference(new BsonArray(rows), new BsonArray(fault), sample.Item3)));
            });

    [Fact]
    public void FirstDifference_ManyNumericRowsInAnotherOrder_PairsThemAll()
    {
        var rows = Enumerable
            .Range(0, 50_000)
            .Select(n => new BsonDocument { ["_id"] = n, ["mean"] = n / 7.0 })
            .ToList();
        var other = rows.Select(row => new BsonDocument(row.Elements).Set("mean", row["mean"].AsDouble * (1 + 1e-10)))
            .Reverse();

        Assert.Null(AnswerComparer.FirstDifference(new BsonArray(rows), new BsonArray(other), AnswerOrder.AnyRowOrder));
    }

    [Fact]
    public void AnswerTree_TypeWithNothingPublic_IsRefused() =>
        Assert.Throws<NotSupportedException>(() => BsonTree.From(new object()));

    [Fact]
    public void Digest_IgnoresWhatTheComparerIgnoresAndNothingElse() => Rows.Check(rows =>
    {
        static string Digest(IEnumerable<BsonDocument> answer) =>
            AnswerDigest.Of(new BsonArray(answer), AnswerOrder.AnyRowOrder);
        var rewritten = rows.Reverse().Select(row => new BsonDocument(row.Reverse()).Set("id", row["id"].ToDouble()));
        var dearer = rows[0].DeepClone().AsBsonDocument.Set("price", rows[0]["price"].AsDouble * 1.0001);

        Assert.Equal(Digest(rows), Digest(rewritten));
        Assert.NotEqual(Digest(rows), Digest([dearer, .. rows[1..]]));
        Assert.NotEqual(Digest(rows), Digest([rows[0], .. rows]));
    });
}
