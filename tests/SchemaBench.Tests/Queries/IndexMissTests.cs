using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

/// <summary>Why a query that scans the collection <c>c</c> didn't use an index. Each reason has a look-alike.</summary>
public class IndexMissTests
{
    private const string Chosen = "tests a, but the planner chose a collection scan";
    private const string OnA = "{ a: 1 }";
    private const string English = "{ a: 1 }, { collation: { locale: 'en', strength: 2 } }";
    private const string Partial = "{ a: 1 }, { partialFilterExpression: { n: { $gt: 5 } } }";
    private const string Sparse = "{ a: 1 }, { sparse: true }";

    [Theory]
    [InlineData(OnA, "filter: { b: 1 }", null)]
    [InlineData(OnA, "filter: { a: 1 }", Chosen)]
    [InlineData(OnA, "filter: { a: /^x$/i }", "ignores case")]
    [InlineData(OnA, "filter: { a: { $in: ['x', /x/] } }", "no fixed start")]
    [InlineData(OnA, "filter: { a: /^x/ }", Chosen)]
    [InlineData(OnA, "filter: { a: { $ne: 1 } }", "negation")]
    [InlineData(OnA, "filter: { a: { $ne: 1, $gt: 0 } }", Chosen)]
    [InlineData(OnA, "filter: { a: { $size: 2 } }", "$size")]
    [InlineData(OnA, "filter: { $expr: { $eq: [{ $year: '$a' }, 2025] } }", "inside an expression")]
    [InlineData(OnA, "filter: { $expr: { $eq: ['$a', 2025] } }", Chosen)]
    [InlineData(OnA, "filter: { $or: [{ a: 1 }, { b: 1 }] }", "part of an $or")]
    [InlineData(OnA, "filter: { $or: [{ a: 1 }, { a: 2, b: 1 }] }", Chosen)]
    [InlineData(OnA, "filter: { a: 1 }, hint: { $natural: 1 }", "a hint")]
    [InlineData(OnA, "filter: { a: 'x' }, collation: { locale: 'fr' }", "collation fr_3, and the index has simple")]
    [InlineData(English, "filter: { a: 'x' }", "collation simple, and the index has en_2")]
    [InlineData(English, "filter: { a: 1 }", Chosen)]
    [InlineData(English, "filter: { a: /^x/ }", "an index with a collation")]
    [InlineData("{ b: 1, a: 1 }", "filter: { a: 1 }", "tests a but doesn't test b, the first field")]
    [InlineData("{ b: 1, a: 1 }", "sort: { a: 1 }", "sorts by a but doesn't test b")]
    [InlineData("{ a: 1, b: 1 }", "filter: { a: 1, b: /x/ }", Chosen)]
    [InlineData(Partial, "filter: { a: 1 }", "holds only documents with { n: { $gt: 5 } }")]
    [InlineData(Partial, "filter: { a: 1, n: { $gte: 2 } }", "holds only")]
    [InlineData(Partial, "filter: { a: 1, n: { $gte: 7, $lt: 9 } }", Chosen)]
    [InlineData(Sparse, "filter: { a: null }", "sparse")]
    [InlineData(Sparse, "sort: { a: 1 }", "sparse")]
    [InlineData(Sparse, "filter: { a: 1 }", Chosen)]
    [InlineData("{ a: 1 }, { hidden: true }", "filter: { a: 1 }", "hidden")]
    [InlineData("{ a: 'hashed' }", "filter: { a: { $gt: 1 } }", "hashed")]
    [InlineData("{ a: 'text' }", "filter: { a: /x/ }", "without $text")]
    [InlineData("{ '$**': 1 }", "filter: { a: /x/ }", "no fixed start")]
    public void Find(string index, string parts, string reason) => Check(index, $"{{ find: 'c', {parts} }}", reason);

    [Theory]
    [InlineData("c", "{ $project: { day: { $year: '$a' } } }, { $match: { day: 1 } }", "a value computed from a")]
    [InlineData("c", "{ $set: { day: { $year: '$a' } } }, { $match: { b: 1 } }", null)]
    [InlineData("c", "{ $set: { a: '$b' } }, { $match: { a: 1 } }", null)]
    [InlineData("c", "{ $project: { x: '$a' } }, { $match: { x: 1 } }", Chosen)]
    [InlineData("c", "{ $project: { x: { y: '$a' } } }, { $match: { 'x.y': /z/ } }", "a with a pattern")]
    [InlineData("c", "{ $limit: 5000 }, { $match: { a: 1 } }", "only after $limit")]
    [InlineData("c", "{ $unwind: '$a' }, { $match: { a: 1 } }", "only after $unwind")]
    [InlineData("c", "{ $unwind: '$b' }, { $match: { a: 1 } }", Chosen)]
    [InlineData("c", "{ $group: { _id: { k: '$a' } } }, { $match: { '_id.k': 1 } }", "only after $group")]
    [InlineData("d", "{ $match: { a: /x/ } }", null)]
    [InlineData("d", "{ $lookup: { from: 'c', pipeline: [{ $match: { a: /x/ } }], as: 'j' } }", "no fixed start")]
    [InlineData(
        "d",
        "{ $lookup: { from: 'c', localField: 'k', foreignField: 'k', as: 'j' } }, { $match: { 'j.a': 1 } }",
        "after the join")]
    public void Aggregate(string collection, string stages, string reason) =>
        Check(OnA, $"{{ aggregate: '{collection}', pipeline: [{stages}] }}", reason);

    private static void Check(string index, string text, string reason)
    {
        var command = WireFormat.Read(ShellReader.ReadValue(text, ShellDialect.Output).AsBsonDocument)[0];
        var scan = new PlanStage("COLLSCAN", [], []);
        var plan = new Plan { Namespace = $"db.{command.Collection}", Command = command, Root = scan };

        var misses = IndexMisses.Of(new("c", IndexReader.Parse(index)), null, plan).ToList();

        Assert.Equal(reason is null ? 0 : 1, misses.Count);
        Assert.All(misses, miss => Assert.Contains(reason, miss.Reason));
    }
}
