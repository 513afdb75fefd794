using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Designs an index by the rule: equality fields, then the sort, then range fields.</summary>
internal static class IndexAdvisor
{
    /// <summary>The server's limit for one index.</summary>
    private const int MostFields = 32;

    private const int MostBranches = 6;

    /// <summary>What to suggest without trying it: one index, or one for each branch of an <c>$or</c>.</summary>
    public static IndexChoices Choices(IndexSite site)
    {
        List<WantedIndex> whole = Design(site.Collection, site.Query) is { } index ? [index] : [];
        var branches = ForBranches(site);
        return new(IndexableTest.In(site.Query.Filter).Any() ? [whole, branches] : [branches, whole]);
    }

    /// <summary>None unless every branch can have one, as the server otherwise scans the whole collection.</summary>
    public static List<WantedIndex> ForBranches(IndexSite site)
    {
        var tests = site.Query.Filter.Documents("$and").ToLookup(test => test.Contains("$or"));
        var branches = tests[true].FirstOrDefault()?.Documents("$or").ToList() ?? [];
        var indexes = branches
            .Where(branch => !IndexableTest.In(branch).Any(test => test.Field == "_id"))
            .Select(branch => IndexableTest.In(branch).Any()
                ? Design(
                    site.Collection, site.Query with { Filter = new("$and", new BsonArray(tests[false]) { branch }) })
                : null)
            .Distinct()
            .ToList();
        return indexes.Count > MostBranches || indexes.Contains(null) ? [] : [.. indexes.OfType<WantedIndex>()];
    }

    /// <summary>Null where no ordinary index would help, or where the query wouldn't be allowed to use it.</summary>
    public static WantedIndex? Design(string collection, IndexableQuery query)
    {
        if (collection is "" or ['$', ..]
            || collection.StartsWith("system.", StringComparison.Ordinal)
            || query.Hint is not null
            || NeedsSpecialIndex(query.Filter))
        {
            return null;
        }

        var tests = Tests(query);
        var sort = query.Sort.All(field => field.Value.IsNumeric && IsPath(field.Name)) ? query.Sort : [];
        var leading = tests
            .Where(test => test.Narrowing == Narrowing.Equality
                || (test.Narrowing == Narrowing.FewValues && !sort.Contains(test.Field)))
            .OrderBy(test => test.Narrowing);
        var directions = sort.Select(field => new BsonElement(field.Name, field.Value.ToDouble() < 0 ? -1 : 1));

        var key = new BsonDocument(leading.Select(test => new BsonElement(test.Field, 1)));
        var equalities = key.ElementCount;
        key.Merge(new BsonDocument(directions));
        var sorted = key.ElementCount;
        key.Merge(new BsonDocument(tests.Select(test => new BsonElement(test.Field, 1))));

        var idServes = key.Names.Take(equalities).Contains("_id") || key.Names.SequenceEqual(["_id"]);
        if (key.ElementCount == 0 || idServes)
        {
            return null;
        }

        var index = IndexSpec.On(collection, new BsonDocument(key.Take(MostFields)), query.Collation);
        return new WantedIndex(index, Math.Min(equalities, MostFields)..Math.Min(sorted, MostFields));
    }

    /// <summary>The best test of each field. An index can't hold two arrays that lie side by side.</summary>
    private static List<IndexableTest> Tests(IndexableQuery query)
    {
        var tests = IndexableTest.In(query.Filter)
            .Where(test => IsPath(test.Field) && (test.Narrowing != Narrowing.Prefix || query.Collation is null))
            .ToList();
        var array = tests.Where(test => test.Array is not null).MinBy(test => test.Narrowing)?.Array;
        return
        [
            .. tests
                .Where(test => test.Array is null || $"{array}.".StartsWith($"{test.Array}.", StringComparison.Ordinal))
                .GroupBy(test => test.Field, (_, same) => same.MinBy(test => test.Narrowing)!),
        ];
    }

    /// <summary>The parts of a DBRef are the only names with a dollar sign that an index may have.</summary>
    private static bool IsPath(string field) =>
        !field.StartsWith('$')
        && field.Split('.').All(part => part is "$id" or "$ref" or "$db" or [not '$', ..]);

    private static bool NeedsSpecialIndex(BsonValue filter) =>
        filter switch
        {
            BsonDocument fields => fields.Any(f =>
                f.Name is "$text" or "$near" or "$nearSphere" or "$geoNear" || NeedsSpecialIndex(f.Value)),
            BsonArray items => items.Any(NeedsSpecialIndex),
            _ => false,
        };
}
