using MongoDB.Bson;
using MongoDB.Driver;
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
            return [new("uneven-shards", "No collection is sharded, so it ran on one shard.", "Give it a shardKey.")];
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
        from index in collection.Indexes.Where(IsPlain)
        let key = index["key"].AsBsonDocument
        let longer = collection.Indexes.FirstOrDefault(other =>
            !IsRestricted(other) && IsPrefix(key, other["key"].AsBsonDocument))
        where longer is not null
        select new Finding(
            "prefix-index",
            $"The index {index["name"]} of {collection.Name} is a prefix of {longer["name"]}.",
            "Drop it: the longer one serves the same queries.");

    /// <summary>
    /// Asks each of the design's databases, so call it only after all of its cases have run. Where it doesn't do all
    /// the operations, any index that isn't hidden may be meant for the others.
    /// </summary>
    public static async Task<List<Finding>> UnusedIndexesAsync(
        Design design,
        bool doesAllOperations,
        StorageResult? storage,
        IReadOnlyList<IMongoDatabase> databases,
        CancellationToken token)
    {
        var findings = new List<Finding>();
        var indexed = design.Collections.Where(c => c.Indexes.Count > 0 && !c.Options.Contains("timeseries"));
        foreach (var collection in indexed)
        {
            var used = await UsedIndexesAsync(collection, databases, token);
            var sizes = storage?.Collections.Single(stored => stored.Name == collection.Name).Indexes;
            var unused = collection.Indexes
                .Where(index => !HasDuty(index) && index["key"] != collection.ShardKey)
                .Where(index => doesAllOperations || index.Flag("hidden"))
                .Select(index => index["name"].AsString)
                .Where(name => used is not null && !used.Contains(name));
            foreach (var name in unused)
            {
                var size = sizes?.GetValueOrDefault(name) is { } bytes ? $", which takes {Units.Bytes(bytes)}" : "";
                findings.Add(new Finding(
                    "unused-index",
                    $"No operation used the index {name} of {collection.Name}{size}.",
                    "Drop it, unless a query outside this study needs it."));
            }
        }

        return findings;
    }

    /// <summary>Null where the user may not ask.</summary>
    private static async Task<HashSet<string>?> UsedIndexesAsync(
        CollectionPlan collection,
        IReadOnlyList<IMongoDatabase> databases,
        CancellationToken token)
    {
        var used = new HashSet<string>();
        BsonDocument[] pipeline = [new("$indexStats", new BsonDocument())];
        try
        {
            foreach (var database in databases)
            {
                var cursor = await database
                    .GetCollection<BsonDocument>(collection.Name)
                    .AggregateAsync<BsonDocument>(pipeline, null, token);
                var rows = await cursor.ToListAsync(token);
                var accessed = rows.Where(row => row.Document("accesses")?.Number("ops") > 0);
                used.UnionWith(accessed.Select(row => row["name"].AsString));
            }

            return used;
        }
        catch (MongoCommandException)
        {
            return null;
        }
    }

    private static bool IsPrefix(BsonDocument key, BsonDocument other) =>
        key.ElementCount < other.ElementCount
        && other.Values.All(direction => direction.IsNumeric)
        && key.Names.SequenceEqual(other.Names.Take(key.ElementCount))
        && key.Values.Zip(other.Values, (a, b) => a == b).Distinct().Count() == 1;

    private static bool IsPlain(BsonDocument index) =>
        !HasDuty(index)
        && !IsRestricted(index)
        && index["key"].AsBsonDocument.Values.All(direction => direction.IsNumeric);

    /// <summary>Whether it does something even when no query uses it.</summary>
    private static bool HasDuty(BsonDocument index) => index.Flag("unique") || index.Contains("expireAfterSeconds");

    private static bool IsRestricted(BsonDocument index) =>
        index.Flag("sparse")
        || index.Flag("hidden")
        || index.Contains("partialFilterExpression")
        || index.Contains("collation");
}
