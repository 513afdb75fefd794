using SchemaBench.Analysis;
using SchemaBench.Queries;
using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Analysis;

public class LoggedShapeTests
{
    private const string Index = "db.orders.createIndex({ a: 1 })";

    [Fact]
    public void Patterns_AreShapesByWhetherAnIndexNarrowsThem()
    {
        static string Pattern(string text, string options = "") =>
            $"{{'a':{{'$regularExpression':{{'pattern':'{text}','options':'{options}'}}}}}}";

        var log = Read(
            Find("{'a':'^oak'}", 150),
            Find(Pattern("^oak"), 200),
            Find("{'a':{'$regex':'^elm'}}", 200),
            Find(Pattern("^.*oak"), 450),
            Find("{'a':{'$regex':'oak','$options':''}}", 450),
            Find(Pattern("^oak", "i"), 350),
            Find("{'a':{'$options':'i','$regex':'^oak'}}", 350));

        Assert.Equal(
            [
                "find 2x 900 { filter: { a: /?/ } }",
                "find 2x 700 { filter: { a: /?/i } }",
                $"find 2x 400 {{ filter: {{ a: /^?/ }} }} {Index}",
                $"find 1x 150 {{ filter: {{ a: '?' }} }} {Index}",
            ],
            log.Lines());
    }

    [Fact]
    public void CollationsAndHints_AreShapesOfTheirOwn()
    {
        var log = Read(
            Find("{'a':1}", 100),
            Find("{'a':1}", 100, ",'collation':{'locale':'simple'},'hint':{}"),
            Find("{'a':1}", 400, ",'collation':{'locale':'en','strength':2}"),
            Find("{'a':1}", 300, ",'hint':{'$natural':1}"));

        Assert.Equal(
            [
                "find 1x 400 { filter: { a: '?' }, collation: { locale: 'en', strength: 2 } } db.orders.createIndex("
                    + "{ a: 1 }, { collation: { locale: 'en', strength: 2 }, name: 'a_1_en_2' })",
                "find 1x 300 { filter: { a: '?' }, hint: { $natural: 1 } }",
                $"find 2x 200 {{ filter: {{ a: '?' }} }} {Index}",
            ],
            log.Lines());
    }

    [Theory]
    [InlineData("{'aggregate':'orders','pipeline':[{'$unionWith':'a'}]}", "'a'", "'b'")]
    [InlineData("{'aggregate':'orders','pipeline':[{'$skip':1}]}", "{'$skip':1}", "{'$skip':1},{'$skip':1}")]
    [InlineData("{'$db':'shop','count':'orders','query':{}}", "count", "distinct")]
    [InlineData("{'find':'orders','collation':{'locale':'en'}}", "'en'", "'fr'")]
    public void Commands_ThatAskDifferentThings_AreNotMerged(string command, string old, string replacement) =>
        Assert.Equal(2, Read(Slow(command, 100), Slow(command.Edit(old, replacement), 100)).Shapes.Count);

    [Theory]
    [InlineData($"{Scan}'resolvedViews':[{{'viewNamespace':'shop.orders','dependencyChain':['orders','all']}}],", null)]
    [InlineData($"{Scan}'resolvedViews':[{{'viewNamespace':'shop.joined','dependencyChain':['joined','b']}}],", Index)]
    [InlineData($"{Scan}'collectionType':'view',", null)]
    [InlineData("'nShards':2,'nreturned':1,", null)]
    [InlineData("'nShards':2,'keysExamined':0,'docsExamined':9000,'nreturned':1,", null)]
    [InlineData("'nreturned':1,", null)]
    [InlineData("'planSummary':'EOF',", null)]
    [InlineData("'planSummary':'IXSCAN { a: -1, b: 1 }',", null)]
    [InlineData("'planSummary':'IXSCAN { b: 1 }',", Index)]
    public void Suggestion_NeedsAPlanOnACollection(string attributes, string expected) =>
        Assert.Equal(
            expected, Read(Slow("{'find':'orders','filter':{'a':1}}", 100, attributes)).Shapes[0].SuggestedIndex);

    [Fact]
    public void View_IsKnownForAllItsEntries()
    {
        var log = Read(Find("{'a':1}", 100), Slow("{'count':'orders'}", 100, "'collectionType':'view',"));

        Assert.All(log.Shapes, shape =>
            Assert.Equal((null, true), (shape.SuggestedIndex, shape.Note.Contains("view"))));
    }

    [Theory]
    [InlineData(10_050, 10, 10_000)]
    [InlineData(20, 1_000_000, 15)]
    public void Shapes_PastTheLimitInNumberOrSize_AreLumpedWithTheirTime(int count, int length, int kept)
    {
        var tally = new SlowLogTally();
        for (var i = 0; i < count; i++)
        {
            var query = new SlowQuery("a.b", "find", $"{i}{new string('x', length)}", SlowQuery.Part.Whole);
            tally.Add(new LoggedOperation(query, 1, new LoggedCost(100, null, null, null, null), null));
        }

        var shapes = tally.Summary().Shapes;

        Assert.Equal((kept + 1, count * 100), (shapes.Count, shapes.Sum(shape => shape.TotalMs)));
        Assert.Equal($"(shapes past the first {kept})", shapes[0].Shape);
    }
}
