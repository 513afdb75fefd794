using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>How narrowly an index can look a predicate up, from best to worst.</summary>
internal enum Narrowing
{
    Equality,
    FewValues,
    Range,

    /// <summary>A pattern that starts with fixed text. It is a range only in an index without a collation.</summary>
    Prefix,
}

/// <summary>What an index can look up for a predicate.</summary>
/// <param name="Field">A dotted path.</param>
/// <param name="Narrowing">How well.</param>
/// <param name="Array">The array that the field is, or is in, where the predicate shows that there is one.</param>
internal sealed record IndexLookup(string Field, Narrowing Narrowing, string? Array = null)
{
    /// <summary>With more values than this, the server no longer merges a sorted scan for each.</summary>
    private const int MostMergedScans = 200;

    /// <summary>
    /// Nothing for a negation or another pattern, which would walk nearly the whole index, or for an <c>$or</c>,
    /// whose branches have their own.
    /// </summary>
    public static IEnumerable<IndexLookup> For(Predicate predicate)
    {
        if (predicate.AsComparison() is not { Field: { } field } test)
        {
            return [];
        }

        return test switch
        {
            { Operator: "$eq" } => [new(field, Narrowing.Equality)],
            { IsRange: true } => [new(field, Narrowing.Range)],

            // In an $expr, an index serves no other comparison.
            _ when predicate.Expression is not null => [],
            { Operator: "$in", Value: BsonArray values } => ForList(field, values),
            { Operator: "$in", Value: BsonJavaScript } => [new(field, Narrowing.FewValues)],
            { Pattern: { } pattern } when Patterns.HasPrefix(pattern) => [new(field, Narrowing.Prefix)],
            { Operator: "$all", Value: BsonArray values } =>
                InArray(field, values.SelectMany(value => Filters.Conjuncts(new BsonDocument(field, value)))),
            { Operator: "$elemMatch" } => InArray(field, test.Inner),
            _ => [],
        };
    }

    /// <summary>A list is as wide as its widest value.</summary>
    private static IEnumerable<IndexLookup> ForList(string field, BsonArray values) =>
        values.OfType<BsonRegularExpression>().ToList() switch
        {
            [] => [new(field, values.Count > MostMergedScans ? Narrowing.Range : Narrowing.FewValues)],
            var patterns => patterns.TrueForAll(Patterns.HasPrefix) ? [new(field, Narrowing.Prefix)] : [],
        };

    private static IEnumerable<IndexLookup> InArray(string field, IEnumerable<Predicate> predicates) =>
        predicates.SelectMany(For).Select(lookup => lookup with { Array = lookup.Array ?? field });
}
