using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A test that every match must pass, and that an index can look up.</summary>
/// <param name="Field">A dotted path.</param>
/// <param name="Narrowing">How well.</param>
/// <param name="Array">The array that the field is, or is in, where the filter shows that there is one.</param>
internal sealed record IndexableTest(string Field, Narrowing Narrowing, string? Array = null)
{
    /// <summary>With more values than this, the server no longer merges a sorted scan for each.</summary>
    private const int MostMergedScans = 200;

    /// <summary>Negations and other patterns are left out: they would walk nearly the whole index.</summary>
    public static IEnumerable<IndexableTest> In(BsonDocument filter, string prefix = "") =>
        filter.SelectMany(field => field switch
        {
            { Name: "$and" } => filter.Documents("$and").SelectMany(part => In(part, prefix)),
            { Name: ['$', ..] } => [],
            _ => Of(prefix + field.Name, field.Value),
        });

    private static IEnumerable<IndexableTest> Of(string field, BsonValue value) => value switch
    {
        BsonDocument operators when operators.FirstName().StartsWith('$') =>
            operators.SelectMany(test => Of(field, test, operators)),
        BsonRegularExpression regex => Patterns.HasPrefix(regex) ? [new(field, Narrowing.Prefix)] : [],
        _ => [new(field, Narrowing.Equality)],
    };

    private static IEnumerable<IndexableTest> Of(string field, BsonElement test, BsonDocument operators) =>
        (test.Name, test.Value) switch
        {
            ("$eq", _) => [new(field, Narrowing.Equality)],
            ("$in", BsonArray values) => OfList(field, values),
            ("$gt" or "$gte" or "$lt" or "$lte", _) => [new(field, Narrowing.Range)],
            ("$regex", _) when Patterns.In(operators) is { } regex => Of(field, regex),
            ("$all", BsonArray values) => InArray(field, values.SelectMany(value => Of(field, value))),
            ("$elemMatch", BsonDocument inner) when inner.FirstName() is ['$', ..] and not "$and" =>
                InArray(field, Of(field, inner)),
            ("$elemMatch", BsonDocument inner) => InArray(field, In(inner, field + ".")),
            _ => [],
        };

    /// <summary>A list is as wide as its widest value.</summary>
    private static IEnumerable<IndexableTest> OfList(string field, BsonArray values) =>
        values.OfType<BsonRegularExpression>().ToList() switch
        {
            [] => [new(field, values.Count > MostMergedScans ? Narrowing.Range : Narrowing.FewValues)],
            var patterns => patterns.TrueForAll(Patterns.HasPrefix) ? [new(field, Narrowing.Prefix)] : [],
        };

    private static IEnumerable<IndexableTest> InArray(string field, IEnumerable<IndexableTest> tests) =>
        tests.Select(test => test with { Array = test.Array ?? field });
}
