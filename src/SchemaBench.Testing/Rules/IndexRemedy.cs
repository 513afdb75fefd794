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
        var indexes = Alternatives(query)
            .Select(each => IndexAdvisor.Design(access.Collection, each)?.Unless(inUse))
            .ToList();
        if (indexes.Contains(null))
        {
            return null;
        }

        var calls = string.Join("; ", indexes.Select(index => Directed(index!, access).ToString()).Distinct());
        var what = indexes.Count == 1 ? "the index" : "an index for each branch of the $or";
        return access.Query.Hint is null ? $"Create {what}: {calls}" : $"Remove the hint, and create {what}: {calls}";
    }

    /// <summary>In a time series, only a descending index finds the measurements above a value.</summary>
    private static IndexSuggestion Directed(IndexSuggestion index, Access access)
    {
        var tests = Conditions.In(access.Query.Filter).ToLookup(test => test.Field, test => test.Operator);
        bool IsFromBelow(string field) => tests.Contains(field) && tests[field].All(test => test is "$gt" or "$gte");

        return access.Unpacking is null || access.Query.Sort.ElementCount > 0 ? index : index with
        {
            Key = new(index.Key.Select(part => IsFromBelow(part.Name) ? new BsonElement(part.Name, -1) : part)),
        };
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
