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
        var tests = query.Filter.Documents("$and").ToList();
        var ranges = IndexableTest.In(query.Filter).Where(test => test.Narrowing >= Narrowing.Range)
            .Select(test => test.Field).Distinct().ToList();
        IndexSpec? With(Func<BsonDocument, bool> keeps, BsonDocument sort) => Design(
            site, query with { Filter = new("$and", new BsonArray(tests.Where(keeps))), Sort = sort });
        bool IsNoRange(BsonDocument test) => !ranges.Contains(test.FirstName());

        var finds = site.JoinField is null ? "finds the matches without reading other documents" : Join(site);
        IndexCandidate?[] all =
        [
            IndexAdvisor.ForBranches(site) is [_, ..] branches
                ? new([.. branches.Select(branch => branch.Index)], "serves one branch of the $or")
                : null,
            One(
                site.GroupOrder is { } order ? With(IsNoRange, order) : null,
                "lets the server skip from one group to the next"),
            One(best, query.Sort.ElementCount > 0 ? $"{finds}, and in the order of the sort" : finds),
            One(With(_ => true, []), finds),
            One(Covering(site, best), "holds every field that the query needs, so that no document is read"),
            One(Covering(site, With(_ => true, [])), "holds every field that the query needs"),
            .. ranges.Skip(1).Take(2).Select(range => One(With(t => IsNoRange(t) || t.Contains(range), []), finds)),
            One(With(IsNoRange, query.Sort), query.Sort.ElementCount > 0 ? "gives the order of the sort" : finds),
            Partial(site, tests),
            One(With(test => test.FirstName() == site.JoinField, []), Join(site)),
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
    private static IndexCandidate? Partial(IndexSite site, List<BsonDocument> tests)
    {
        var constant = tests
            .Where(test => test.FirstName() is [not '$', ..] && !Placeholder.NamesIn(test).Any())
            .Where(test => test[0] is BsonBoolean or BsonString or BsonInt32
                || test[0] == new BsonDocument("$exists", true))
            .DistinctBy(test => test.FirstName())
            .ToList();
        var rest = site.Query with { Filter = new("$and", new BsonArray(tests.Except(constant))) };
        return constant.Count > 0 && Design(site, rest) is { } index
            ? One(
                IndexSpec.On(index.Collection, index.Key, index.Collation, new(constant.Select(t => t.GetElement(0)))),
                "holds only the documents that pass the query's constant tests")
            : null;
    }
}
