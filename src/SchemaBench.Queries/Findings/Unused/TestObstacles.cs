using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Says what keeps an index on a field from narrowing down one test of that field.</summary>
/// <param name="index">An index whose key starts with the field.</param>
/// <param name="indexCollation">The index's, as <see cref="IndexSpec.NameOf"/> gives it.</param>
/// <param name="queryCollation">The query's.</param>
/// <param name="scans">Whether the query scanned the collection.</param>
internal sealed class TestObstacles(IndexSpec index, string indexCollation, string queryCollation, bool scans)
{
    private const string Plainly = "Test the stored field itself, where that can give the same rows.";

    /// <summary>Null if nothing is known to be in the way.</summary>
    public IndexMiss? Of(FieldTest test) => test switch
    {
        { IsComputed: true } =>
            new(test.Field, $"tests only a value computed from {test.Field}", test.After is null ? Plainly : null),
        { After: { } stage } => new(test.Field, $"tests {test.Field} only after {stage}"),
        _ => Of(test.Field, test.Conjunct),
    };

    private static IEnumerable<BsonValue> Values(Predicate predicate) =>
        predicate is { Operator: "$in" or "$all", Value: BsonArray values } ? values : [predicate.Value];

    private IndexMiss? Of(string field, Predicate predicate)
    {
        IndexMiss With(string how, string? remedy = null) => new(field, $"tests {field} {how}", remedy);

        if (predicate.Operator is "$ne" or "$nin" or "$not" or "$nor")
        {
            return With("with a negation, which an index seldom narrows down");
        }

        if (predicate.Branches.Any())
        {
            return OfBranches(field, [.. predicate.Branches]);
        }

        if (predicate.Expression is not null && !IndexLookup.For(predicate).Any())
        {
            return With("inside an expression that an index can't look up", Plainly);
        }

        if (predicate.Operator is "$size" or "$mod" or ['$', 'b', 'i', 't', 's', ..])
        {
            return With($"with {predicate.Operator}, which an index can't look up");
        }

        if (index.Key[0] == "hashed" && (predicate.IsRange || predicate.Operator == "$regex"))
        {
            return With("for more than equality, which is all that a hashed index serves");
        }

        var patterns = predicate.Pattern is { } only ? [only] : Values(predicate).OfType<BsonRegularExpression>();
        foreach (var pattern in patterns)
        {
            if (pattern.Options.Contains('i'))
            {
                return With(
                    "with a pattern that ignores case, which an index can't narrow down",
                    "To match a whole value in any case, test for equality, and give the query and an index "
                        + "the same collation of strength 2.");
            }

            if (!Patterns.HasPrefix(pattern))
            {
                return With("with a pattern that has no fixed start for an index to look up");
            }

            if (indexCollation != "simple")
            {
                return With("with a pattern, which an index with a collation can't narrow down");
            }
        }

        var comparesText = (predicate.IsRange || predicate.Operator is "$eq" or "$in" or "$all")
            && Values(predicate).Any(value => value.IsString);
        return comparesText && indexCollation != queryCollation
            ? With(
                $"as text under the collation {queryCollation}, and the index has {indexCollation}",
                "Give the query and an index the same collation.")
            : null;
    }

    private IndexMiss? OfBranches(string field, List<List<Predicate>> branches)
    {
        var tests = branches.ConvertAll(branch => branch.FindAll(each => each.Paths.Contains(field)));
        var blocked = tests.Select(all => all.ConvertAll(each => Of(field, each)))
            .FirstOrDefault(misses => misses.Count > 0 && !misses.Contains(null));
        if (blocked is not null)
        {
            return blocked[0];
        }

        return scans && tests.Exists(all => all.Count == 0)
            ? new(field, $"tests {field} in only a part of an $or, which needs an index for every branch")
            : null;
    }
}
