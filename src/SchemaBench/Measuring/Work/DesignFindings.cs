using MongoDB.Bson;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>The findings about a design's indexes and documents.</summary>
internal static class DesignFindings
{
    /// <summary>Half of the limit: such a document is one doubling away from failing writes.</summary>
    private const int LargeDocumentBytes = 8 * 1024 * 1024;

    public static IEnumerable<Finding> LargeDocuments(IReadOnlyDictionary<string, int> largestByCollection) =>
        largestByCollection
            .Where(largest => largest.Value >= LargeDocumentBytes)
            .Select(largest => new Finding(
                "large-document",
                $"A document of {largest.Key} takes {Units.Bytes(largest.Value)}, and the limit is 16 MB.",
                "Split what grows into buckets, or move it to a collection of its own."));

    /// <summary>A design that lies on one shard, and each collection that its shard key failed to spread.</summary>
    public static IEnumerable<Finding> UnevenShards(StorageResult? storage)
    {
        var onCluster = storage?.Collections.FindAll(collection => collection.Shards.Count > 1) ?? [];
        if (onCluster.Count > 0 && onCluster.TrueForAll(collection => collection.ShardKey is null))
        {
            return [Finding.NotSharded];
        }

        return
            from collection in onCluster
            where collection is { ShardKey: not null, Documents: > 0 }
            let fullest = collection.Shards.MaxBy(shard => shard.Value)
            let share = (double)fullest.Value / collection.Documents
            where share * collection.Shards.Count > 1.5
            select new Finding(
                "uneven-shards",
                $"The shard {fullest.Key} holds {Units.Count(100 * share)}% of {collection.Name}.",
                "Shard by a key with more distinct values, which every document has, or by a hashed one.");
    }

    public static IEnumerable<Finding> PrefixIndexes(Design design) =>
        from collection in design.Collections
        let indexes = collection.Indexes.Select(index => new IndexSpec(collection.Name, index)).ToList()
        from index in indexes
        where !index.IsHidden && !IsNeededAnyway(collection, index.Index)
        let longer = indexes.Find(index.IsPlainPrefixOf)
        where longer is not null
        select new Finding(
            "prefix-index",
            $"The index {index.Name} of {collection.Name} is a prefix of {longer.Name}.",
            "The longer one serves the same queries, unless a hint names this one. To try without it, run "
                + $"{index.HideCall}, which unhideIndex takes back.");

    /// <summary>Whether an index does something even when no query uses it.</summary>
    public static bool IsNeededAnyway(CollectionPlan collection, BsonDocument index) =>
        new IndexSpec(collection.Name, index).HasDuty || index["key"] == collection.ShardKey;
}
