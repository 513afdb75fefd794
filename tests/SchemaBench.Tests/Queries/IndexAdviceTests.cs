using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

/// <summary>The advice, held against what the server's planner does with the index.</summary>
public sealed class IndexAdviceTests : IDisposable
{
    private const int Documents = 2000;
    private const string English = "collation: { locale: 'en', strength: 2 }";
    private readonly MongoClient client = new(TestServer.Uri);
    private readonly IMongoDatabase database;

    public IndexAdviceTests()
    {
        database = client.GetDatabase($"advice_{Guid.NewGuid():N}");
        database.GetCollection<BsonDocument>("c").InsertMany(Enumerable.Range(0, Documents).Select(i => new BsonDocument
        {
            ["a"] = $"{(char)('a' + (i % 26))}.{i}",
            ["n"] = i,
            ["tags"] = new BsonArray { i, -i },
            ["sizes"] = new BsonArray { i % 50, 99 },
        }));
    }

    public void Dispose()
    {
        client.DropDatabase(database.DatabaseNamespace.DatabaseName);
        client.Dispose();
    }

    [Fact]
    public void Pattern_GetsAnIndexExactlyWhereTheServerNarrowsItDown()
    {
        (string, string)[] patterns =
        [
            ("^b", ""), ("b", ""), ("^b", "i"), ("^b", "m"), ("^b", "s"), (@"\Ab", "m"), (@"\Ab", ""), ("^", ""),
            ("^.*b", ""), ("^[bc]", ""), ("^(b)", ""), ("^b|^c", ""), (@"^b\|", ""), (@"^b\\|c", ""), ("^b?", ""),
            ("^b*", ""), ("^b+", ""), (@"^b\.?", ""), (@"^\w", ""), (@"^\.", ""), (@"^\Qb.\E", ""), ("(?i)^b", ""),
            ("^(?i)b", ""), ("^b$", ""),
        ];
        database.GetCollection<BsonDocument>("c").Indexes.CreateOne(new CreateIndexModel<BsonDocument>("{ a: 1 }"));

        Assert.All(patterns, pattern =>
        {
            var filter = new BsonDocument("a", new BsonRegularExpression(pattern.Item1, pattern.Item2));
            var plan = Explain(new BsonDocument("find", "c").Add("filter", filter));
            Assert.Equal(plan.KeysExamined < Documents / 2, IndexAdvisor.Design("c", new(filter, [])) is not null);
        });
    }

    [Theory]
    [InlineData($"find: 'c', filter: {{ a: 'B.1' }}, {English}")]
    [InlineData($"find: 'c', filter: {{ a: /^b/, n: {{ $lt: 9 }} }}, sort: {{ n: 1 }}, {English}")]
    [InlineData($"aggregate: 'c', pipeline: [{{ $sort: {{ a: 1 }} }}, {{ $limit: 5 }}], cursor: {{}}, {English}")]
    [InlineData("find: 'c', filter: { a: { $in: [/^b/, 'c.2'] } }")]
    [InlineData("find: 'c', filter: { a: { $in: [/b/, 'c.2'] }, n: { $lt: 9 } }")]
    [InlineData("find: 'c', filter: { tags: { $all: [7] }, sizes: { $elemMatch: { $gt: 1 } } }")]
    [InlineData("find: 'c', filter: { tags: { $all: [{ $elemMatch: { $gt: 1990 } }] } }")]
    [InlineData("find: 'renamed', filter: { label: 'b.1' }")]
    public void Suggestion_CanBeBuiltAndIsUsed(string fields)
    {
        Run("{ create: 'renamed', viewOn: 'c', pipeline: [{ $project: { label: '$a' } }] }");
        var command = new Mql($"{{ {fields} }}").ToDocument();

        var index = PlanFindings.Of(Explain(command)).SelectMany(finding => finding.Indexes).First();
        database.RunCommand<BsonDocument>(new BsonDocument("createIndexes", index.Collection).Add(
            "indexes", new BsonArray { index.Index }));

        var plan = Explain(command);
        Assert.InRange(Math.Max(plan.KeysExamined.Value, plan.DocsExamined.Value), 1, Documents / 10);
    }

    [Theory]
    [InlineData($"filter: {{ a: /^b/ }}, {English}", "No ordinary index")]
    [InlineData("filter: { a: { $regex: '^b', $options: 'i' } }", "No ordinary index")]
    [InlineData("filter: { a: { $all: [/b/] } }", "No ordinary index")]
    [InlineData("filter: { n: 1 }, hint: { $natural: 1 }", "Remove it, and try db.c.createIndex({ n: 1 })")]
    [InlineData("filter: { n: 1 }, sort: { $natural: -1 }", "Remove it, and try db.c.createIndex({ n: 1 })")]
    public void Query_ThatCouldNotUseAnIndex_GetsNone(string fields, string remedy)
    {
        var finding = PlanFindings.Of(Explain(new Mql($"{{ find: 'c', {fields} }}").ToDocument()))[0];

        Assert.Null(finding.SuggestedIndex);
        Assert.Contains(remedy, finding.Remedy);
    }

    [Fact]
    public void Plan_WithoutItsCommand_StillGivesTheCollation()
    {
        var plan = Explain(new Mql($"{{ find: 'c', filter: {{ a: 'x' }}, {English} }}").ToDocument());

        var collation = PlanFindings.Of(plan with { Command = null })[0].Indexes[0].Collation;

        Assert.Equal("en_2", IndexSpec.NameOf(collation));
    }

    private void Run(string command) => database.RunCommand<BsonDocument>(new Mql(command).ToDocument());

    private Plan Explain(BsonDocument command) =>
        PlanReader.Read(database.RunCommand<BsonDocument>(
            new BsonDocument("explain", command).Add("verbosity", "executionStats"))) with
        {
            Command = WireFormat.Read(command)[0],
        };
}
