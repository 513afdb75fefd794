using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Says why a filter gets no index, naming only what it really has.</summary>
internal static class FilterAdvice
{
    /// <summary>Null if an index can look up every test of it.</summary>
    public static string? For(IndexableQuery query) =>
        Obstacles(query.Filter, query.Collation is not null).Distinct().ToList() is [_, ..] obstacles
            ? $"No ordinary index is suggested, because the filter rests on {string.Join(" and ", obstacles)}. "
                + "Filter on a plain field as well, or store the test's result in a field of its own."
            : null;

    private static IEnumerable<string> Obstacles(BsonValue value, bool isCollated) => value switch
    {
        BsonRegularExpression pattern when isCollated || !Patterns.HasPrefix(pattern) =>
            [isCollated ? "a pattern under a collation" : "a pattern that doesn't start with fixed text"],
        BsonDocument tests => tests.SelectMany(test => test.Name switch
        {
            "$ne" or "$nin" or "$not" or "$nor" => ["a negation"],
            "$expr" when !IndexableTest.In(PlainTests.All(PlainTests.Of(new BsonDocument(test)))).Any() =>
                ["an $expr that is more than a comparison of one field with a value"],
            "$expr" => [],
            "$regex" when Patterns.In(tests) is { } pattern => Obstacles(pattern, isCollated),
            "$geoWithin" or "$geoIntersects" => [$"{test.Name}, which needs a 2dsphere index"],
            "$where" or "$exists" or "$size" or "$type" or "$mod" or "$jsonSchema" or ['$', 'b', 'i', 't', 's', ..] =>
                [test.Name],
            _ => Obstacles(test.Value, isCollated),
        }),
        _ => value.Children().SelectMany(child => Obstacles(child, isCollated)),
    };
}
