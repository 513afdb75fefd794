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
        return new(site.Query.Lookups.Count > 0 ? [whole, branches] : [branches, whole]);
    }

    /// <summary>None unless every branch can have one, as the server otherwise scans the whole collection.</summary>
    public static List<WantedIndex> ForBranches(IndexSite site)
    {
        var isChoice = site.Query.Conjuncts.ToLookup(each => each.Operator != "$nor" && each.Branches.Any());
        var indexes = new List<WantedIndex>();
        foreach (var branch in isChoice[true].FirstOrDefault()?.Branches ?? [])
        {
            var lookups = branch.SelectMany(IndexLookup.For).ToList();
            if (lookups.Exists(lookup => lookup.Field == "_id"))
            {
                continue;
            }

            var query = site.Query.Where([.. isChoice[false], .. branch]);
            if (lookups.Count == 0 || Design(site.Collection, query) is not { } index)
            {
                return [];
            }

            indexes.AddRange(indexes.Contains(index) ? [] : [index]);
            if (indexes.Count > MostBranches)
            {
                return [];
            }
        }

        return indexes;
    }

    /// <summary>Null where no ordinary index would help, or where the query wouldn't be allowed to use it.</summary>
    public static WantedIndex? Design(string collection, IndexableQuery query)
    {
        if (collection is "" or ['$', ..]
            || collection.StartsWith("system.", StringComparison.Ordinal)
            || query.Hint is not null
            || query.Filter.Mentions("$text", "$near", "$nearSphere", "$geoNear"))
        {
            return null;
        }

        var lookups = BestLookups(query);
        var sort = query.Sort.All(field => field.Value.IsNumeric && IsPath(field.Name)) ? query.Sort : [];
        var leading = lookups
            .Where(lookup => lookup.Narrowing == Narrowing.Equality
                || (lookup.Narrowing == Narrowing.FewValues && !sort.Contains(lookup.Field)))
            .OrderBy(lookup => lookup.Narrowing);
        var directions = sort.Select(field => new BsonElement(field.Name, field.Value.ToDouble() < 0 ? -1 : 1));

        var key = new BsonDocument(leading.Select(lookup => new BsonElement(lookup.Field, 1)));
        var equalities = key.ElementCount;
        key.Merge(new BsonDocument(directions));
        var sorted = key.ElementCount;
        key.Merge(new BsonDocument(lookups.Select(lookup => new BsonElement(lookup.Field, 1))));

        var idServes = key.Names.Take(equalities).Contains("_id") || key.Names.SequenceEqual(["_id"]);
        if (key.ElementCount == 0 || idServes)
        {
            return null;
        }

        var index = IndexSpec.On(collection, new BsonDocument(key.Take(MostFields)), query.Collation);
        return new WantedIndex(index, Math.Min(equalities, MostFields)..Math.Min(sorted, MostFields));
    }

    /// <summary>The best lookup of each field. An index can't hold two arrays that lie side by side.</summary>
    private static List<IndexLookup> BestLookups(IndexableQuery query)
    {
        var lookups = query.Lookups
            .FindAll(each => IsPath(each.Field) && (each.Narrowing != Narrowing.Prefix || query.Collation is null));
        var array = lookups.Where(each => each.Array is not null).MinBy(each => each.Narrowing)?.Array;
        return
        [
            .. lookups
                .Where(each => each.Array is null || array!.IsWithin(each.Array))
                .GroupBy(each => each.Field, (_, same) => same.MinBy(each => each.Narrowing)!),
        ];
    }

    /// <summary>The parts of a DBRef are the only names with a dollar sign that an index may have.</summary>
    private static bool IsPath(string field) =>
        !field.StartsWith('$')
        && field.Split('.').All(part => part is "$id" or "$ref" or "$db" or [not '$', ..]);
}
