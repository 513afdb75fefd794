using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>One way to serve a place in a command: an index, or one for each branch of an <c>$or</c>.</summary>
/// <param name="Indexes">They only pay together.</param>
/// <param name="Purpose">What each does, to follow "It ".</param>
internal sealed record IndexCandidate(IReadOnlyList<IndexSpec> Indexes, string Purpose);

/// <summary>The indexes that are worth trying for a place in a command.</summary>
internal static class IndexCandidates
{
    private const int MostCoveredFields = 8;

    /// <summary>The likeliest first.</summary>
    public static List<IndexCandidate> For(IndexSite site)
    {
        var query = site.Query;
        var best = Design(site, query);
        var ranges = query.Lookups.Where(lookup => lookup.Narrowing >= Narrowing.Range)
            .Select(lookup => lookup.Field).Distinct().ToList();

        // The index for a part of the filter, where the predicates on the other fields are left to the documents.
        IndexSpec? For(Func<string?, bool> keepsField, BsonDocument sort)
        {
            var kept = query.Conjuncts.Where(conjunct => keepsField(conjunct.AsComparison()?.Field));
            return Design(site, query.Where(kept) with { Sort = sort });
        }

        bool IsNoRange(string? field) => field is null || !ranges.Contains(field);

        const string Sorts = "gives the order of the sort";
        var finds = site.JoinField is null ? "finds the matches without reading other documents" : Join(site);
        var isSorted = query.Sort.ElementCount > 0 && query.Sort.Values.All(direction => direction.IsNumeric);
        var findsAndSorts = query.Lookups.Count == 0 ? Sorts : $"{finds}, and in the order of the sort";
        var unsorted = For(_ => true, []);
        IndexCandidate?[] all =
        [
            IndexAdvisor.ForBranches(site) is [_, ..] branches
                ? new([.. branches.Select(branch => branch.Index)], "serves one branch of the $or")
                : null,
            One(
                site.GroupOrder is { } order ? For(IsNoRange, order) : null,
                "lets the server skip from one group to the next"),
            One(best, isSorted ? findsAndSorts : finds),
            One(unsorted, finds),
            One(Covering(site, best), "holds every field that the query needs, so that no document is read"),
            One(Covering(site, unsorted), "holds every field that the query needs"),
            .. ranges.Skip(1).Take(2).Select(range => One(For(each => IsNoRange(each) || each == range, []), finds)),
            One(For(IsNoRange, query.Sort), isSorted ? Sorts : finds),
            Partial(site),
            site.JoinField is null ? null : One(For(field => field == site.JoinField, []), Join(site)),
        ];
        return [.. all.OfType<IndexCandidate>().DistinctBy(candidate => string.Concat(candidate.Indexes))];
    }

    private static string Join(IndexSite site) => $"lets the join look rows up by {site.JoinField}";

    private static IndexSpec? Design(IndexSite site, IndexableQuery query) =>
        IndexAdvisor.Design(site.Collection, query)?.Index;

    private static IndexCandidate? One(IndexSpec? index, string purpose) =>
        index is null ? null : new([index], purpose);

    private static IndexSpec? Covering(IndexSite site, IndexSpec? index)
    {
        if (index is null || site.Needed is null || site.Needed.Any(path => path.Contains('$')))
        {
            return null;
        }

        var key = new BsonDocument(index.Key.Elements);
        key.AddRange(site.Needed.Except(key.Names).Order().Select(path => new BsonElement(path, 1)).ToList());
        return key.ElementCount <= MostCoveredFields ? IndexSpec.On(index.Collection, key, index.Collation) : null;
    }

    /// <summary>Tests against a constant can choose which documents the index holds at all.</summary>
    private static IndexCandidate? Partial(IndexSite site)
    {
        var conjuncts = site.Query.Conjuncts;
        var constant = conjuncts
            .Where(each => each is { IsEquality: true, Value: BsonBoolean or BsonString or BsonInt32 }
                or { Field: not null, Operator: "$exists", Value: BsonBoolean { Value: true } })
            .DistinctBy(each => each.Field)
            .ToList();
        if (constant.Count == 0 || Design(site, site.Query.Where(conjuncts.Except(constant))) is not { } index)
        {
            return null;
        }

        var partial = IndexSpec.On(index.Collection, index.Key, index.Collation, Filters.AllOf(constant));
        return One(partial, "holds only the documents that pass the query's constant tests");
    }
}
