using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Servers;

/// <summary>Reads how much room a design's collections take.</summary>
internal static class StorageReader
{
    /// <summary>
    /// Until a checkpoint, sizes on disk are near zero. Returns false where the user may not force one.
    /// </summary>
    public static async Task<bool> FlushAsync(Server server, CancellationToken token)
    {
        try
        {
            await server.Admin.RunCommandAsync<BsonDocument>(new BsonDocument("fsync", 1), null, token);
            return true;
        }
        catch (MongoCommandException)
        {
            return false;
        }
    }

    /// <summary>Null where the user may not ask.</summary>
    public static async Task<StorageResult?> ReadAsync(
        Server server, string database, Design design, bool flushed, CancellationToken token)
    {
        var collections = new List<CollectionStorage>();
        try
        {
            var shards = await server.ShardsAsync(token);
            foreach (var plan in design.Collections)
            {
                BsonDocument[] pipeline = [new("$collStats", new BsonDocument("storageStats", new BsonDocument()))];
                var rows = await server.Client.GetDatabase(database)
                    .GetCollection<BsonDocument>(plan.Name)
                    .Aggregate<BsonDocument>(pipeline, null, token)
                    .ToListAsync(token);
                collections.Add(Add(plan, rows, shards, flushed));
            }
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true } or { IsBeyondTier: true })
        {
            return null;
        }

        return new StorageResult
        {
            Documents = collections.Sum(c => c.Documents),
            DataBytes = collections.Sum(c => c.DataBytes),
            StorageBytes = flushed ? collections.Sum(c => c.StorageBytes) : null,
            IndexBytes = flushed ? collections.Sum(c => c.IndexBytes) : null,
            Collections = collections,
        };
    }

    /// <summary>Adds up the rows of <c>$collStats</c>, of which there is one for each shard with data.</summary>
    private static CollectionStorage Add(
        CollectionPlan plan, List<BsonDocument> rows, IReadOnlyList<string> shards, bool flushed)
    {
        long? OnDisk(IEnumerable<long?> sizes) => flushed ? sizes.Sum() : null;

        var stats = rows.ConvertAll(row => row["storageStats"].AsBsonDocument);
        var byShard = shards
            .Union(rows.Select(row => row.Text("shard")).OfType<string>())
            .ToDictionary(shard => shard, shard => rows.Where(row => row.Text("shard") == shard).Sum(Documents));
        return new CollectionStorage
        {
            Name = plan.Name,
            Documents = rows.Sum(Documents),
            DataBytes = stats.Sum(s => s.Number("size")),
            StorageBytes = OnDisk(stats.Select(s => s.Number("storageSize"))),
            IndexBytes = OnDisk(stats.Select(s => s.Number("totalIndexSize"))),
            Indexes = stats
                .SelectMany(s => s.Document("indexSizes") ?? [])
                .GroupBy(index => index.Name, index => (long?)index.Value.ToInt64())
                .ToDictionary(index => index.Key, OnDisk),
            ShardKey = byShard.Count > 0 && plan.ShardKey is { } key ? ShellWriter.Line(key) : null,
            Shards = byShard,
        };
    }

    /// <summary>A time series collection counts its buckets.</summary>
    private static long Documents(BsonDocument row)
    {
        var stats = row["storageStats"].AsBsonDocument;
        return stats.Document("timeseries")?.Number("bucketCount") ?? stats.Number("count") ?? 0;
    }
}
