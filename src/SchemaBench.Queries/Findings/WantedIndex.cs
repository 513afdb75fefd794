using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The best index for a query, whether or not it exists.</summary>
/// <param name="Index">The index.</param>
/// <param name="Sort">Where the fields of the sort lie in its key: after the equalities, and before the ranges.</param>
internal sealed record WantedIndex(IndexSpec Index, Range Sort)
{
    /// <summary>Whether an index with this key is as good for the query.</summary>
    public bool IsServedBy(BsonDocument key) => IndexSpec.StartsWith(key, Index.Key, Sort);
}
