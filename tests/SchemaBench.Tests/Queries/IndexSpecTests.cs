using SchemaBench.Advising;
using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

public class IndexSpecTests
{
    [Theory]
    [InlineData("{ a: 1, b: -1, c: 1 }", "{ a: 1, b: -1 }", true)]
    [InlineData("{ a: 1, b: -1, c: 1 }", "{ a: -1, b: 1 }", true)]
    [InlineData("{ a: 1.0, b: 1 }, { unique: true, sparse: false }", "{ a: 1 }", true)]
    [InlineData("{ a: 'hashed' }", "{ a: 'hashed' }", true)]
    [InlineData("{ a: 1, b: 1 }, { collation: { locale: 'en' } }", "{ a: 1 }, { collation: { locale: 'en' } }", true)]
    [InlineData("{ a: 1, b: -1 }", "{ a: 1, b: 1 }", false)]
    [InlineData("{ b: 1, a: 1 }", "{ a: 1, b: 1 }", false)]
    [InlineData("{ a: 1 }", "{ a: 1, b: 1 }", false)]
    [InlineData("{ a: 1, b: 'text' }", "{ a: 1 }", false)]
    [InlineData("{ a: 1, b: 1 }", "{ a: 'hashed' }", false)]
    [InlineData("{ a: 1, b: 1 }, { sparse: true }", "{ a: 1 }", false)]
    [InlineData("{ a: 1, b: 1 }, { hidden: true }", "{ a: 1 }", false)]
    [InlineData("{ a: 1, b: 1 }, { partialFilterExpression: { c: 1 } }", "{ a: 1 }", false)]
    [InlineData("{ a: 1, b: 1 }, { collation: { locale: 'en' } }", "{ a: 1 }", false)]
    public void Serves_NeedsAPrefixAndTheSameEntries(string index, string other, bool expected) =>
        Assert.Equal(expected, Parse(index).Serves(Parse(other)));

    [Theory]
    [InlineData("{ a: -1 }", true)]
    [InlineData("{ a: 1, b: 1 }", false)]
    [InlineData("{ a: 1 }, { unique: true }", false)]
    [InlineData("{ a: 1 }, { expireAfterSeconds: 60 }", false)]
    public void APlainPrefix_IsShorterAndHasNoDuty(string index, bool expected) =>
        Assert.Equal(expected, Parse(index).IsPlainPrefixOf(Parse("{ a: 1, b: 1 }")));

    [Theory]
    [InlineData("{ b: -1, a: 1, s: -1, t: 1, r: -1, x: 1 }", true)]
    [InlineData("{ a: 1, b: 1, t: -1, s: 1, r: 1 }", false)]
    [InlineData("{ a: 1, b: 1, s: 1, t: 1, r: 1 }", false)]
    [InlineData("{ a: 1, b: 1, s: 1, t: -1 }", false)]
    public void StartsWith_MindsTheOrderOfTheSortAlone(string key, bool expected) =>
        Assert.Equal(expected, IndexSpec.StartsWith(Parse(key).Key, Parse("{ a: 1, b: 1, s: 1, t: -1, r: 1 }").Key, 2..4));

    [Theory]
    [InlineData("{ a: 1 }, { sparse: true }", "a_1 a_1_suggested")]
    [InlineData("{ b: 1 }, { name: 'a_1' }", "a_1 a_1_suggested")]
    [InlineData("{ a: 1 }, { name: 'mine' }", "mine")]
    [InlineData("{ a: 1 }, { name: 'mine', hidden: true }", "mine")]
    public void ANewIndex_TakesAFreeNameUnlessItIsThereAlready(string own, string names)
    {
        var design = new DesignSpec(
            "d", "", [new("t", null, null, [Parse(own).Index], [], null)], new Dictionary<string, OperationCode>());

        Assert.Equal(names, string.Join(' ', design.With([Parse("{ a: 1 }")]).AllIndexes().Select(index => index.Name)));
    }

    private static IndexSpec Parse(string text) => new("t", IndexReader.Parse(text));
}
