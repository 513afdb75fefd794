using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Why a query that tests or sorts by a field of an index didn't use that index.</summary>
/// <param name="Field">The field.</param>
/// <param name="Reason">To follow the query's name, as in "tests a with a negation".</param>
/// <param name="Remedy">Null unless there is a plain one.</param>
internal sealed record IndexMiss(string Field, string Reason, string? Remedy = null);

/// <summary>Gives only reasons that the query shows. Where it shows none, the planner's choice is the reason.</summary>
internal static class IndexMisses
{
    /// <summary>One for each place in the plan's command that has to do with a field of the index.</summary>
    /// <param name="index">An index that the plan doesn't use.</param>
    /// <param name="collation">That of its collection, if it has one.</param>
    /// <param name="plan">The plan.</param>
    public static IEnumerable<IndexMiss> Of(IndexSpec index, BsonDocument? collation, Plan plan)
    {
        var joins = IndexSites.Joins([.. plan.Command?.Pipeline.Stages ?? []]).ToList();
        List<IndexSite> sites = IndexSites.Of(plan) is { } own ? [own, .. joins] : joins;
        var obstacles = new TestObstacles(
            index,
            IndexSpec.NameOf(index.Collation ?? collation),
            IndexSpec.NameOf(IndexableQuery.Of(plan).Collation),
            scans: joins.Count == 0 && plan.CollectionScan);
        var choice = joins.Count > 0 ? "another plan" : ChoiceOf(plan);
        var direct = sites.Where(site => site.Collection == index.Collection)
            .Select(site => At(site, index, obstacles, choice));
        var joined = sites.SelectMany(site => FieldTests.OfJoined(site, index.Collection))
            .Where(field => IsInKey(index, field))
            .Select(field => new IndexMiss(field, $"tests {field} only after the join"));
        return direct.OfType<IndexMiss>().ToList() is [_, ..] misses ? misses : joined;
    }

    private static string ChoiceOf(Plan plan) => plan switch
    {
        { CollectionScan: true } => "a collection scan",
        { Indexes: [_, ..] names } => string.Join(" and ", names),
        _ => "another plan",
    };

    private static IndexMiss? At(IndexSite site, IndexSpec index, TestObstacles obstacles, string choice)
    {
        var tests = FieldTests.At(site).FindAll(test => IsInKey(index, test.Field));
        var sorted = site.Query.Sort.Names.Where(name => IsInKey(index, name)).ToList();
        if ((tests.FirstOrDefault()?.Field ?? sorted.FirstOrDefault()) is not { } field)
        {
            return null;
        }

        var first = index.Key.FirstName();
        if (index.Key.Contains(field) && index.Key[field] == "text")
        {
            return new(field, $"{Use(field, tests)} without $text, which is all that a text index serves");
        }

        var leading = tests.FindAll(test => Holds(first, test.Field));
        if (leading.Count == 0 && !sorted.Exists(name => Holds(first, name)))
        {
            return new(field, $"{Use(field, tests)} but doesn't test {first}, the first field of the key");
        }

        var misses = leading.ConvertAll(obstacles.Of);
        if (misses.Count > 0 && !misses.Contains(null))
        {
            return misses[0];
        }

        field = leading.FirstOrDefault()?.Field ?? first;
        var cause = CauseInIndex(index, site, tests) ?? $"the planner chose {choice}";
        var remedy = index.IsHidden ? "Unhide it, so that the planner can consider it." : null;
        return new(field, $"{Use(field, leading)}, but {cause}", remedy);
    }

    /// <summary>For a query whose test of the first field is fit for an index.</summary>
    private static string? CauseInIndex(IndexSpec index, IndexSite site, List<FieldTest> tests)
    {
        if (index.IsHidden)
        {
            return "the index is hidden";
        }

        if (site.Query.Hint is not null)
        {
            return "a hint or a sort by $natural forces another plan";
        }

        if (index.Partial is { } partial && Filters.Conjuncts(partial).Exists(part => IsLeftOpen(part, site)))
        {
            return $"the index holds only documents with {ShellWriter.Line(partial)}, and the query may match others";
        }

        return index.IsSparse && tests.TrueForAll(test => MatchesMissing(test.Conjunct))
            ? "the index is sparse, and the query may match documents that lack the field"
            : null;
    }

    /// <summary>Whether the query surely lets documents pass that fail this part of a partial index's filter.</summary>
    private static bool IsLeftOpen(Predicate part, IndexSite site) => FieldTests.At(site)
        .Where(test => part.Paths.Any(test.Field.Overlaps))
        .All(test => test.Conjunct.Field == part.Field && Admits(test.Conjunct, part));

    /// <summary>Whether the test is a comparison that passes some value which the other one fails.</summary>
    private static bool Admits(Predicate test, Predicate other)
    {
        if (Expressions.TypeOf(test.Value) is not { } type || type != Expressions.TypeOf(other.Value))
        {
            return false;
        }

        var order = test.Value.CompareTo(other.Value);
        return (test.IsEquality || test.IsRange) && other.Operator switch
        {
            "$eq" => order != 0 || test.IsRange,
            "$gt" or "$gte" => order < 0 || test.Operator is "$lt" or "$lte",
            "$lt" or "$lte" => order > 0 || test.Operator is "$gt" or "$gte",
            _ => false,
        };
    }

    private static bool MatchesMissing(Predicate predicate) => predicate switch
    {
        { Operator: "$eq" } => predicate.Value.IsBsonNull,
        { Operator: "$in", Value: BsonArray values } => values.Contains(BsonNull.Value),
        { Operator: "$exists" } => !predicate.Value.ToBoolean(),
        _ => false,
    };

    private static string Use(string field, List<FieldTest> tests) =>
        tests.Count > 0 ? $"tests {field}" : $"sorts by {field}";

    private static bool IsInKey(IndexSpec index, string field) => index.Key.Names.Any(name => Holds(name, field));

    /// <summary>A name in a key may be a wildcard, such as <c>attributes.$**</c>.</summary>
    private static bool Holds(string name, string field) =>
        field != Expressions.WholeDocument
        && (name.LastName() == "$**" ? field.IsWithin(name.Parent()) : name == field);
}
