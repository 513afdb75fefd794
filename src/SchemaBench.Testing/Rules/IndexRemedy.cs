using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>Says which index to create.</summary>
internal static class IndexRemedy
{
    /// <summary>Null where no ordinary index would serve the query better than those that it uses.</summary>
    public static string? For(Access access)
    {
        var query = access.Query with { Hint = null };
        var inUse = access.Stages.Select(stage => stage.Fields.Document("keyPattern")).OfType<BsonDocument>().ToList();
        var indexes = Alternatives(query).Select(each => IndexAdvisor.Suggest(access.Collection, each, inUse)).ToList();
        if (indexes.Contains(null))
        {
            return null;
        }

        var calls = string.Join("; ", indexes.Select(index => index!.ToString()).Distinct());
        var what = indexes.Count == 1 ? "the index" : "an index for each branch of the $or";
        return access.Query.Hint is null ? $"Create {what}: {calls}" : $"Remove the hint, and create {what}: {calls}";
    }

    /// <summary>A filter that is only an <c>$or</c> scans unless each of its branches has an index.</summary>
    private static IEnumerable<IndexableQuery> Alternatives(IndexableQuery query) =>
        query.Filter.Contains("$or") && !IndexableTest.In(query.Filter).Any()
            ? query.Filter.Documents("$or")
                .Where(branch => !branch.Contains("_id"))
                .Select(branch => query with { Filter = branch })
                .DefaultIfEmpty(query)
            : [query];
}
