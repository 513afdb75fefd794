using CsCheck;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Model;

public class ShellReaderTests
{
    [Theory]
    [InlineData("{ a: 1, 'b.c': -2.5, d: [true, null,], } // note", "{ a: 1, 'b.c': -2.5, d: [true, null] }")]
    [InlineData(
        "{ a: Long('9007199254740993'), b: 9007199254740993 }",
        "{ a: NumberLong('9007199254740993'), b: NumberLong('9007199254740993') }")]
    [InlineData(
        "{ a: new Date('2025-03-01'), b: ISODate('2025-03-01T02:00+02:00') }",
        "{ a: ISODate('2025-03-01T00:00:00Z'), b: ISODate('2025-03-01T00:00:00Z') }")]
    [InlineData(
        "{ a: { $date: { $numberLong: '0' } }, b: { $numberDecimal: '1.10' } }",
        "{ a: ISODate('1970-01-01T00:00:00Z'), b: NumberDecimal('1.10') }")]
    [InlineData("{ a: /^x{2}'/i, b: 'one\\n' + 'two' }", "{ a: /^x{2}'/i, b: 'one\\ntwo' }")]
    [InlineData(
        "{ a: Timestamp({ t: 5, i: 1 }), b: Binary.createFromBase64('AQI=', 0) }",
        "{ a: Timestamp(5, 1), b: BinData(0, 'AQI=') }")]
    public void ReadValue_ReadsWhatTheShellsWrite(string text, string expected) =>
        Assert.Equal(BsonDocument.Parse(expected).ToBson(), ShellReader.ReadValue(text).AsBsonDocument.ToBson());

    [Theory]
    [InlineData("{ a: 1 + 1 }", 6, "Nothing is evaluated")]
    [InlineData("{ a: new Date() }", 10, "same in every run")]
    [InlineData("{ a: ObjectID('1') }", 6, "Did you mean 'ObjectId'")]
    [InlineData("{ a: ISODate('03/04/2025') }", 6, "can't take")]
    [InlineData("{ a: active }", 6, "Put text in quotes")]
    [InlineData("{ a: () => process.exit() }", 6, "Nothing is evaluated")]
    public void ReadValue_Code_IsRefusedAtItsPlace(string text, int column, string message)
    {
        var error = Assert.Throws<ShellSyntaxException>(() => ShellReader.ReadValue(text));

        Assert.Equal(column, error.Column);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("[", "]", 300)]
    [InlineData("[", "]", 200_000)]
    [InlineData("(", ")", 200_000)]
    [InlineData("{a:", "}", 200_000)]
    public void ReadValue_DeepNesting_IsRefused(string open, string close, int depth)
    {
        var text = string.Concat(Enumerable.Repeat(open, depth)) + "1" + string.Concat(Enumerable.Repeat(close, depth));

        Assert.Contains(
            "deeper than the limit",
            Assert.Throws<ShellSyntaxException>(() => ShellReader.ReadValue(text)).Message);
    }

    [Fact]
    public void ReadValue_OfWhatWasWritten_IsTheSameValue() =>
        Gen.Select(
                Gen.String[Gen.Char["a$'\"\\\n{}é<"], 0, 8],
                Gen.Long,
                Gen.Double[-1e9, 1e9],
                Gen.Long[0, 4_000_000_000_000])
            .Check(sample =>
            {
                var document = new BsonDocument
                {
                    ["k" + sample.Item1] = sample.Item1,
                    ["rest"] = new BsonArray { sample.Item2, sample.Item3, new BsonDateTime(sample.Item4) },
                };

                var read = ShellReader.ReadValue(ShellWriter.Indented(document, int.MaxValue));

                Assert.Null(SchemaBench.Measuring.AnswerComparer.FirstDifference(document, read, AnswerOrder.Exact));
            });
}
