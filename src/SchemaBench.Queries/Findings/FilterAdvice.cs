using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Says why a filter gets no index, naming only what it really has.</summary>
internal static class FilterAdvice
{
    /// <summary>Null if an index can look up every predicate of it.</summary>
    public static string? For(IndexableQuery query) =>
        Obstacles(query.Conjuncts, query.Collation is not null).Distinct().ToList() is [_, ..] obstacles
            ? $"No ordinary index is suggested, because the filter rests on {string.Join(" and ", obstacles)}. "
                + "Filter on a plain field as well, or store the test's result in a field of its own."
            : null;

    private static IEnumerable<string> Obstacles(IEnumerable<Predicate> predicates, bool isCollated) =>
        predicates.SelectMany(predicate => predicate.Operator switch
        {
            "$ne" or "$nin" or "$not" or "$nor" => ["a negation"],
            "$expr" when !IndexLookup.For(predicate).Any() =>
                ["an $expr that is more than a comparison of one field with a value"],
            "$geoWithin" or "$geoIntersects" => [$"{predicate.Operator}, which needs a 2dsphere index"],
            "$where" or "$exists" or "$size" or "$type" or "$mod" or "$jsonSchema" or ['$', 'b', 'i', 't', 's', ..] =>
                [predicate.Operator],
            "$or" => Obstacles(predicate.Branches.SelectMany(branch => branch), isCollated),
            "$elemMatch" => Obstacles(predicate.Inner, isCollated),
            "$regex" => OfPattern(predicate.Pattern, isCollated),
            "$in" or "$all" =>
                predicate.Value.Children().SelectMany(value => OfPattern(value as BsonRegularExpression, isCollated)),
            _ => [],
        });

    private static string[] OfPattern(BsonRegularExpression? pattern, bool isCollated) => pattern switch
    {
        null => [],
        _ when isCollated => ["a pattern under a collation"],
        _ => Patterns.HasPrefix(pattern) ? [] : ["a pattern that doesn't start with fixed text"],
    };
}
