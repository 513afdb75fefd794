using System.Diagnostics;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>Splits the chunks of an empty sharded collection, and deals them out to the shards.</summary>
internal sealed class Chunks
{
    private const int MostAttempts = 4;

    /// <summary>A shard takes part in one migration at a time, and refuses a second.</summary>
    private static readonly SemaphoreSlim OneMoveAtATime = new(1);

    /// <summary>How long the balancer, or another run, may keep a shard busy.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly IMongoClient client;
    private readonly BsonDocument entry;
    private readonly CancellationToken token;

    private Chunks(IMongoClient client, BsonDocument entry, CancellationToken token) =>
        (this.client, this.entry, this.token) = (client, entry, token);

    private string Namespace => entry["_id"].AsString;

    public static async Task<Chunks> OfAsync(IMongoDatabase database, string collection, CancellationToken token)
    {
        // A time series' chunks are those of its buckets, whose names differ from version to version.
        var name = database.DatabaseNamespace.DatabaseName;
        var names = new BsonArray { $"{name}.{collection}", $"{name}.system.buckets.{collection}" };
        var entry = await Config(database.Client, "collections")
            .Find(new BsonDocument("_id", new BsonDocument("$in", names)))
            .FirstAsync(token);
        return new(database.Client, entry, token);
    }

    /// <summary>Each point has values for the first fields of the shard key.</summary>
    public async Task SplitAsync(IEnumerable<BsonValue[]> points)
    {
        foreach (var point in points)
        {
            var middle = new BsonDocument(entry["key"].AsBsonDocument.Names
                .Select((name, i) => new BsonElement(name, point.ElementAtOrDefault(i) ?? BsonMinKey.Value)));
            await RunAsync(new() { ["split"] = Namespace, ["middle"] = middle });
        }
    }

    /// <summary>
    /// Gives each shard an equal run of chunks, starting with the database's primary shard. The server picks that
    /// shard anew for each database, and what a join's plan counts depends on which keys lie beside the other
    /// collection, so any other order would make the counts differ from run to run.
    /// </summary>
    public async Task DealAsync(IReadOnlyList<string> shards)
    {
        var database = await Config(client, "databases")
            .Find(new BsonDocument("_id", Namespace.Split('.')[0]))
            .FirstAsync(token);
        List<string> order = [.. shards.OrderBy(shard => shard != database.Text("primary"))];

        // Chunks name their collection by its UUID from MongoDB 5.0 on.
        BsonArray owner = [new BsonDocument("uuid", entry["uuid"]), new BsonDocument("ns", Namespace)];
        var chunks = await Config(client, "chunks")
            .Find(new BsonDocument("$or", owner))
            .Sort(new BsonDocument("min", 1))
            .ToListAsync(token);
        foreach (var (place, chunk) in chunks.Index())
        {
            var shard = order[place * order.Count / chunks.Count];
            if (chunk.Text("shard") != shard)
            {
                await MoveAsync([chunk["min"], chunk["max"]], shard);
            }
        }
    }

    private static IMongoCollection<BsonDocument> Config(IMongoClient client, string collection) =>
        client.GetDatabase("config").GetCollection<BsonDocument>(collection);

    /// <summary>LockTimeout, LockBusy or ConflictingOperationInProgress, which a router may quote in another.</summary>
    private static bool IsClash(Refusal refusal) =>
        refusal.Code is 24 or 46 or 117 || refusal.Message.Contains("ConflictingOperation", StringComparison.Ordinal);

    private async Task MoveAsync(BsonArray bounds, string shard)
    {
        await OneMoveAtATime.WaitAsync(token);
        try
        {
            await RunAsync(new() { ["moveChunk"] = Namespace, ["bounds"] = bounds, ["to"] = shard });
        }
        finally
        {
            OneMoveAtATime.Release();
        }
    }

    /// <summary>Waits for other migrations to end. A move that a shard has aborted is tried again too.</summary>
    private async Task RunAsync(BsonDocument command)
    {
        var (clock, failures) = (Stopwatch.StartNew(), 0);
        while (true)
        {
            try
            {
                await client.GetDatabase("admin").RunCommandAsync<BsonDocument>(command, ReadPreference.Primary, token);
                return;
            }
            catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: false } refusal
                && !Outage.IsCauseOf(error))
            {
                if (IsClash(refusal) ? clock.Elapsed > Patience : ++failures == MostAttempts)
                {
                    throw new ServerException(
                        $"The cluster could not spread a collection over its shards, as {command.FirstName()} kept "
                        + $"failing: {refusal.Message}. Check that each shard is up and no long migration is running.");
                }
            }

            // At random, so that two runs don't keep clashing in step.
            await Task.Delay(Random.Shared.Next(100, 500) << failures, token);
        }
    }
}
