using SchemaBench.Queries;

namespace SchemaBench.Tests.Queries;

public class AlgebraTests
{
    [Theory]
    [InlineData("{ a: 1, b: { $gt: 1, $lt: 5 } }", "{ a: 1 }; { b: { $gt: 1 } }; { b: { $lt: 5 } }")]
    [InlineData("{ $and: [{ $or: [{ a: { $eq: 1 } }] }, { $and: [{ b: /x/ }] }] }", "{ a: 1 }; { b: /x/ }")]
    [InlineData("{ a: { $options: 'i', $regex: 'x', $ne: 1 } }", "{ a: { $regex: 'x', $options: 'i' } }; { a: { $ne: 1 } }")]
    [InlineData("{ a: { $near: [0, 0], $maxDistance: 5 } }", "{ a: { $near: [0, 0], $maxDistance: 5 } }")]
    [InlineData("{ a: { $eq: /x/ }, b: { $eq: params.p }, c: params.p }", "{ a: { $eq: /x/ } }; { b: { $eq: params.p } }; { c: params.p }")]
    [InlineData("{ $expr: { $and: ['$a', { $or: ['$b'] }] } }", "{ $expr: '$a' }; { $expr: '$b' }")]
    [InlineData("{ $or: [{ a: 1 }, { b: 1 }] }", "{ $or: [{ a: 1 }, { b: 1 }] }")]
    [InlineData("{ a: 1, $and: [params.p] }", "{ a: 1 }; { $and: [params.p] }")]
    public void Conjuncts_OfAFilter_AreItsPredicates(string filter, string expected) => Assert.Equal(
        expected.Split("; ").Select(Value), Filters.Conjuncts(Value(filter)).Select(each => each.ToFilter()));

    [Theory]
    [InlineData("{ $and: [{ a: { $gt: 1 } }, { b: 1 }, { a: { $lt: 5 } }] }", "{ a: { $gt: 1, $lt: 5 }, b: 1 }")]
    [InlineData("{ $and: [{ a: 1 }, { a: 2 }, { a: 1 }] }", "{ $and: [{ a: 1 }, { a: 2 }] }")]
    [InlineData("{ $and: [{ a: params.p }, { a: { $ne: 2 } }] }", "{ $and: [{ a: params.p }, { a: { $ne: 2 } }] }")]
    public void AllOf_Predicates_SharesAFieldOnlyWhereThatMeansTheSame(string filter, string expected) =>
        Assert.Equal(Value(expected), Filters.AllOf(Filters.Conjuncts(Value(filter))));

    [Fact]
    public void Leaves_OfNestedTests_HaveWholePaths() => Assert.Equal(
        ["a $eq", "b.c $gt", "d $regex"],
        Filters.Leaves(Value("{ $nor: [{ a: 1 }, { b: { $elemMatch: { c: { $not: { $gt: 1 } } } } }], d: /x/ }"))
            .Select(each => $"{each.Field} {each.Operator}"));

    [Theory]
    [InlineData("{ a: 1, b: { $in: params.p }, c: /^x/, d: /x/, e: { $ne: 1 } }", "a Equality, b FewValues, c Prefix")]
    [InlineData("{ $expr: { $and: [{ $lt: [5, '$a'] }, { $eq: ['$b', '$c'] }, { $in: ['$d', [1]] }] } }", "a Range")]
    [InlineData("{ a: { $elemMatch: { b: 1, c: { $gt: 1 } } }, d: { $all: [1] } }", "a.b Equality a, a.c Range a, d Equality d")]
    public void IndexLookups_OfAFilter_AreWhatAnIndexNarrowsDown(string filter, string expected) => Assert.Equal(
        expected.Split(", "),
        Filters.Conjuncts(Value(filter)).SelectMany(IndexLookup.For)
            .Select(each => $"{each.Field} {each.Narrowing} {each.Array}".Trim()));

    [Theory]
    [InlineData("{ a: { b: 0 } }", false, "_id a.c z")]
    [InlineData("{ _id: 1, a: 0 }", false, "_id z")]
    [InlineData("{ _id: 0 }", false, "a.b a.c z")]
    [InlineData("{ a: { $slice: 2 } }", false, "_id z")]
    [InlineData("{ a: { b: 1 } }", true, "_id a.b")]
    [InlineData("{ _id: 1 }", true, "_id")]
    [InlineData("{ _id: 0, a: true }", true, "a.b a.c")]
    [InlineData("{ a: { $slice: ['$z', 2] } }", true, "_id")]
    public void Projection_OfEachKind_PreservesWhatTheServerDoes(string fields, bool isInclusion, string preserved)
    {
        var stage = new Stage("$project", Value(fields));

        Assert.Equal(isInclusion, stage.Projection.IsInclusion);
        Assert.Equal(isInclusion, new[] { stage }.NeededPaths() is not null);
        Assert.Equal(preserved.Split(' '), new[] { "_id", "a.b", "a.c", "z" }.Where(stage.Preserves));
    }

    [Theory]
    [InlineData("[{ $match: { b: 1 } }]", true)]
    [InlineData("[{ $unset: 'a' }]", false)]
    [InlineData("[{ $set: { a: 1 } }]", false)]
    [InlineData("[{ $set: { a: { b: 1 } } }]", true)]
    [InlineData("[{ $sort: { 'a.b': 1 } }, { $count: 'n' }]", true)]
    [InlineData("[{ $facet: { x: [{ $count: 'n' }], y: [{ $project: { b: 1 } }] } }]", false)]
    public void Need_OfAField_EndsWhereItIsDropped(string stages, bool expected) =>
        Assert.Equal(expected, Stages(stages).Need("a"));

    [Fact]
    public void Join_WithATenantAndAnId_HasBothInItsKey()
    {
        var join = Join.At(Stages("""
            [{ $lookup: { from: 'users', let: { t: '$tenant', o: '$owner' }, as: 'user', pipeline: [
               { $match: { $expr: { $and: [{ $eq: ['$tenant', '$$t'] }, { $eq: ['$$o.id', '$_id'] }] }, active: true } },
               { $limit: 1 }] } },
             { $unwind: { path: '$user', preserveNullAndEmptyArrays: true } }]
            """), 0);

        Assert.Equal(JoinKind.Outer, join.Kind);
        Assert.Equal([("tenant", "tenant"), ("owner.id", "_id")], join.Key.Select(part => (part.Local, part.Foreign)));
        Assert.Equal(Stages("[{ $match: { active: true } }, { $limit: 1 }]"), join.StagesAfterKey);
    }

    [Fact]
    public void Renaming_OfAStage_ChangesPathsButNoLiteral()
    {
        var stage = new Stage(Value("{ $match: { $or: [{ 'a.b': '$a' }, { $expr: { $eq: ['$a.c', { $literal: '$a' }] } }] } }"));

        Assert.Equal(
            Value("{ $match: { $or: [{ 'x.b': '$a' }, { $expr: { $eq: ['$x.c', { $literal: '$a' }] } }] } }"),
            Renaming.Moving("a", "x").Apply(stage).Body);
        Assert.Null(Renaming.Into("a").Apply(new Stage(Value("{ $sort: { 'a.b': 1, c: 1 } }"))));
    }

    [Theory]
    [InlineData("{ a: { $rand: {} } }", "$rand", "$rand")]
    [InlineData("{ a: { $lt: ['$b', '$$NOW'] } }", null, "$$NOW")]
    [InlineData("{ a: '$rand' }", null, null)]
    public void Hazards_OfAnExpression_AreNamed(string expression, string opaque, string unrepeatable) => Assert.Equal(
        (opaque, unrepeatable),
        (Expressions.OpaquePart(Value(expression)), Expressions.UnrepeatablePart(Value(expression))));

    [Theory]
    [InlineData(
        "[{ $match: { $expr: { $and: [{ $in: ['$a', { $literal: [params.p, 2] }] }, { $ne: ['$a', '$$REMOVE'] }] } } }]",
        "[{ $match: { $expr: { $in: ['$a', [params.p, 2]] } } }]")]
    [InlineData(
        "[{ $match: { $expr: { $or: [{ $and: [{ $eq: ['$a', { $const: 1 }] }, { $ne: ['$a', '$$REMOVE'] }] }, '$b'] } } }]",
        "[{ $match: { $expr: { $or: [{ $eq: ['$a', 1] }, '$b'] } } }]")]
    [InlineData(
        "[{ $match: {} }, { $match: { $expr: { $ne: ['$a', '$$REMOVE'] } } }, { $match: { $or: [{ b: 1 }] } }]",
        "[{ $match: { a: { $exists: true }, b: 1 } }]")]
    [InlineData(
        "[{ $project: { a: { $const: 1 }, b: { $literal: '$5' }, c: { $size: { $literal: [1] } }, d: { $abs: { $literal: 1 } } } }]",
        "[{ $project: { a: { $literal: 1 }, b: { $literal: '$5' }, c: { $size: { $literal: [1] } }, d: { $abs: 1 } } }]")]
    [InlineData("[{ $facet: { all: [{ $match: {} }] } }]", "[{ $facet: { all: [{ $match: {} }] } }]")]
    public void Normalise_AnOrmsSpelling_GivesThePlainOne(string pipeline, string expected) =>
        Assert.Equal(Value(expected), Normaliser.Normalise(new Pipeline(Stages(pipeline))).Body);

    [Fact]
    public void ParameterQuoting_OfAParameterNewInAnExpression_AddsALiteral()
    {
        MongoCommand Read(string stages) => new(CommandKind.Aggregate, "c") { Pipeline = new(Stages(stages)) };

        var quoted = ParameterQuoting.Apply(
            Read("[{ $match: { a: params.p } }, { $set: { b: [params.p, params.q] } }, { $limit: params.p }]"),
            Read("[{ $match: { a: params.p } }, { $set: { b: params.q } }]"));

        Assert.Equal(
            Read("[{ $match: { a: params.p } }, { $set: { b: [{ $literal: params.p }, params.q] } }, { $limit: params.p }]"),
            quoted);
    }

    [Fact]
    public async Task NormalisingAndSplitting_OfRandomFilters_KeepTheAnswer()
    {
        const int Seed = 26;
        var random = new Random(Seed);
        string[] values = ["1", "2", "null", "'x'", "'$a'", "[1, 'x']", "[]", "{ c: 1 }", "[{ c: 2 }, {}]"];
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Some(Func<string> make) => string.Join(", ", Enumerable.Range(0, random.Next(1, 4)).Select(_ => make()));
        string Expression(int depth) => random.Next(depth == 0 ? 3 : 6) switch
        {
            0 => $"{{ {Pick("$ne", "$ne", "$eq")}: ['${Pick("a", "a.c")}', '$$REMOVE'] }}",
            1 => $"{{ $in: ['${Pick("a", "b")}', {{ $literal: [{Some(() => Pick(values))}] }}] }}",
            2 => $"{{ {Pick("$eq", "$ne", "$gt", "$lte")}: ['${Pick("a", "a.c")}', {{ {Pick("$literal", "$const")}: {Pick(values)} }}] }}",
            _ => $"{{ {Pick("$and", "$and", "$or")}: [{Some(() => Expression(depth - 1))}] }}",
        };
        string Filter(int depth) => random.Next(depth == 0 ? 4 : 6) switch
        {
            0 => $"{{ '{Pick("a", "b", "a.c")}': {Pick([.. values, "/X/i", "{ $regex: 'X', $options: 'i' }"])} }}",
            1 => $"{{ a: {{ {Pick("$eq", "$gte")}: {Pick(values)}, {Pick("$ne", "$lt")}: {Pick(values)} }} }}",
            2 or 3 => $"{{ $expr: {Expression(2)} }}",
            _ => $"{{ {Pick("$and", "$or", "$nor")}: [{Some(() => Filter(depth - 1))}] }}",
        };

        var client = (await TestServer.GetAsync()).Client;
        var name = $"algebra_{Guid.NewGuid():N}";
        var rows = client.GetDatabase(name).GetCollection<BsonDocument>("rows");
        string[] Fields(string field) => ["", .. values.Select(value => $"{field}: {value},")];
        await rows.InsertManyAsync(Fields("a").SelectMany(a => Fields("b").Select(b => Value($"{{ {a} {b} }}").AsBsonDocument)));
        List<BsonDocument> Answer(BsonValue filter) => rows.Find(filter.AsBsonDocument).ToList();
        try
        {
            foreach (var filter in Enumerable.Range(0, 300).Select(_ => Value(Filter(2))))
            {
                var expected = Answer(filter);
                BsonValue[] others = [Normaliser.Filter(filter), Filters.AllOf(Filters.Conjuncts(filter))];
                Assert.All(others, other => Assert.True(expected.SequenceEqual(Answer(other)), $"{filter}\nbecame\n{other}"));
            }
        }
        finally
        {
            await client.DropDatabaseAsync(name);
        }
    }

    private static BsonValue Value(string text) => ShellReader.ReadValue(text, ShellDialect.Template);

    private static Stage[] Stages(string text) => [.. new Pipeline(Value(text).AsBsonArray).Stages];
}
