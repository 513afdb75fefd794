using MongoDB.Bson;
using MongoDB.Bson.IO;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Servers;

/// <summary>Fills a database with a design's collections: data first, then indexes.</summary>
internal sealed class Seeder(Server server, Progress progress)
{
    /// <summary>Returns the size of each collection's largest document, where one filled a batch by itself.</summary>
    public async Task<Dictionary<string, int>> SeedAsync(
        IMongoDatabase database,
        Design design,
        object source,
        IMongoDatabase? staging,
        CancellationToken token)
    {
        var largest = new Dictionary<string, int>();
        foreach (var collection in design.Collections)
        {
            var label = $"Seeding {design.Name}.{collection.Name}";
            await RunAsync(database, Create(collection), token);
            var isSharded = server.Info.Topology == Topology.Sharded && collection.ShardKey is not null;
            if (isSharded)
            {
                progress.Detail($"{label}: spreading it over the shards");
                await new Sharding(server, database, token)
                    .SpreadAsync(collection, () => collection.Documents(source, staging));
            }

            long count = 0;
            await InsertAsync(
                database,
                collection.Name,
                collection.Documents(source, staging).Batches,
                batch =>
                {
                    progress.Detail($"{label}: {Units.Count(count += batch.Count)} documents");
                    largest[collection.Name] = Math.Max(
                        largest.GetValueOrDefault(collection.Name),
                        batch.Count == 1 ? batch.Array.Length : 0);
                },
                token,
                ordered: !isSharded);
            if (collection.Indexes.Count > 0)
            {
                progress.Detail($"{label}: building indexes");
                await IndexBuilder.BuildAsync(database, collection.Name, collection.Indexes, token);
            }
        }

        return largest;
    }

    /// <summary>
    /// Sends one batch at a time while the next is encoded. A second writer would make the stored order, and with it
    /// some work counts, differ from run to run. A router cuts an <paramref name="ordered"/> batch wherever the shard
    /// changes, and sends the pieces one by one; of an unordered one, each shard gets its part at once, still in order.
    /// </summary>
    public static async Task InsertAsync(
        IMongoDatabase database,
        string collection,
        IEnumerable<DocumentStream.Batch> batches,
        Action<DocumentStream.Batch> sent,
        CancellationToken token,
        bool ordered = true)
    {
        var sending = Task.CompletedTask;
        try
        {
            foreach (var batch in batches)
            {
                await sending;
                var documents = new RawBsonArray(new ByteArrayBuffer(batch.Array, isReadOnly: true));
                var insert = new BsonDocument { ["insert"] = collection, ["documents"] = documents };
                sending = RunAsync(database, insert.Add("ordered", false, !ordered), token);
                sent(batch);
            }
        }
        finally
        {
            // Also after a fault in the source: a late batch would bring back a database that has been dropped.
            await sending;
        }
    }

    private BsonDocument Create(CollectionPlan collection)
    {
        var create = new BsonDocument("create", collection.Name).AddRange(collection.Options);

        static BsonDocument Engine(string config) => new("wiredTiger", new BsonDocument("configString", config));

        // Left alone, the embedded engine compresses neither collections nor indexes. These are mongod's defaults.
        return !server.Info.EmbeddedEngine
            ? create
            : create.Merge(
                new BsonDocument
                {
                    { "storageEngine", Engine("block_compressor=snappy"), !create.Contains("timeseries") },
                    { "indexOptionDefaults", new BsonDocument("storageEngine", Engine("prefix_compression=true")) },
                });
    }

    private static async Task RunAsync(IMongoDatabase database, BsonDocument command, CancellationToken token)
    {
        var reply = await database.RunCommandAsync<BsonDocument>(command, ReadPreference.Primary, token);
        Refusal.ThrowIfIn(reply, $"Storing into '{command[0]}' failed");
    }
}
