using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>Says which index to create.</summary>
internal static class IndexRemedy
{
    /// <summary>Null where no ordinary index would serve the query better than those that it uses.</summary>
    public static string? For(Access access)
    {
        var site = new IndexSite(access.Collection, access.Query with { Hint = null });
        var inUse = access.Stages.Select(stage => stage.Fields.Document("keyPattern")).OfType<BsonDocument>();
        var indexes = IndexAdvisor.Choices(site).Beyond([.. inUse]);
        if (indexes.Count == 0)
        {
            return null;
        }

        var calls = string.Join("; ", indexes.Select(index => Directed(index, access)));
        var what = indexes.Count == 1 ? "the index" : "an index for each branch of the $or";
        return access.Query.Hint is null ? $"Create {what}: {calls}" : $"Remove the hint, and create {what}: {calls}";
    }

    /// <summary>In a time series, only a descending index finds the measurements above a value.</summary>
    private static IndexSpec Directed(IndexSpec index, Access access)
    {
        var tests = Filters.Leaves(access.Query.Filter).ToLookup(test => test.Field, test => test.Operator);
        bool IsFromBelow(string field) => tests.Contains(field) && tests[field].All(test => test is "$gt" or "$gte");

        if (access.Unpacking is null || access.Query.Sort.ElementCount > 0)
        {
            return index;
        }

        var key = index.Key.Select(part => IsFromBelow(part.Name) ? new BsonElement(part.Name, -1) : part);
        return IndexSpec.On(index.Collection, new(key), index.Collation);
    }
}
