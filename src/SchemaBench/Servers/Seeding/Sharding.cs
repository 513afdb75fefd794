using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>
/// Shards a new, empty collection and gives each shard one range of its keys, so that the documents are spread as
/// they arrive. Left alone it would be one chunk on one shard, and too small for the balancer to move.
/// </summary>
internal sealed class Sharding(Server server, IMongoDatabase database, CancellationToken token)
{
    private string DatabaseName => database.DatabaseNamespace.DatabaseName;

    /// <summary>The admin commands that shard a collection by its design's key, if it has one.</summary>
    public static IEnumerable<BsonDocument> Commands(string database, CollectionPlan collection, string serverVersion)
    {
        if (collection.ShardKey is not { } key)
        {
            yield break;
        }

        // It takes a privilege on the cluster, and from MongoDB 6.0 on it isn't needed.
        if (serverVersion is [< '6', '.', ..])
        {
            yield return new BsonDocument("enableSharding", database);
        }

        // On an empty collection this creates the key's index, which must then agree with the design's own.
        // A collection with a collation of its own can only be sharded by the simple one.
        yield return new BsonDocument
        {
            { "shardCollection", $"{database}.{collection.Name}" },
            { "key", key },
            { "unique", true, collection.Indexes.Any(index => index["key"] == key && index.Flag("unique")) },
            { "collation", new BsonDocument("locale", "simple"), collection.Options.Contains("collation") },
            { "timeseries", collection.Options.Document("timeseries"), collection.Options.Contains("timeseries") },
        };
    }

    /// <param name="collection">It must exist, and be empty.</param>
    /// <param name="documents">What it is about to be filled with.</param>
    public async Task SpreadAsync(CollectionPlan collection, Func<DocumentStream> documents)
    {
        foreach (var command in Commands(DatabaseName, collection, server.Info.Version))
        {
            await RunAsync(command);
        }

        // The server itself spreads an empty collection whose key starts with a hashed field.
        List<string> ranged = [.. (collection.ShardKey ?? []).TakeWhile(f => f.Value.IsNumeric).Select(f => f.Name)];
        if (ranged.Count == 0)
        {
            return;
        }

        var shards = await server.ShardsAsync(token);
        if (shards.Count == 0)
        {
            throw Denied("listShards");
        }

        if (shards.Count > 1)
        {
            var points = await SplitPoints.FindAsync(database, documents(), ranged, shards.Count, token);
            await SplitAndMoveAsync(collection, points, shards);
        }
    }

    private static ServerException Denied(string command) => new(
        $"The URI's user may not spread a collection over the shards: {command} was refused. "
        + "Give the user the role clusterManager, or atlasAdmin on Atlas.");

    private async Task SplitAndMoveAsync(
        CollectionPlan collection, List<BsonValue[]> points, IReadOnlyList<string> shards)
    {
        var (space, key) = await ChunkedAsAsync(collection);
        BsonDocument Bound(BsonValue[] values, BsonValue rest) =>
            new(key.Names.Select((name, i) => new BsonElement(name, values.ElementAtOrDefault(i) ?? rest)));

        var middles = points.ConvertAll(point => Bound(point, BsonMinKey.Value));
        foreach (var middle in middles)
        {
            await RunAsync(new() { ["split"] = space, ["middle"] = middle });
        }

        // Moving a chunk to the shard that has it does nothing.
        List<BsonDocument> bounds = [Bound([], BsonMinKey.Value), .. middles, Bound([], BsonMaxKey.Value)];
        foreach (var (low, high, shard) in bounds.Zip(bounds.Skip(1), shards))
        {
            await RunAsync(new() { ["moveChunk"] = space, ["bounds"] = new BsonArray { low, high }, ["to"] = shard });
        }
    }

    /// <summary>A time series' chunks are those of its buckets, whose names differ from version to version.</summary>
    private async Task<(string Namespace, BsonDocument Key)> ChunkedAsAsync(CollectionPlan collection)
    {
        var own = $"{DatabaseName}.{collection.Name}";
        if (!collection.Options.Contains("timeseries"))
        {
            return (own, collection.ShardKey!);
        }

        var names = new BsonArray { own, $"{DatabaseName}.system.buckets.{collection.Name}" };
        var entry = await server.Client.GetDatabase("config")
            .GetCollection<BsonDocument>("collections")
            .Find(new BsonDocument("_id", new BsonDocument("$in", names)))
            .FirstAsync(token);
        return (entry["_id"].AsString, entry["key"].AsBsonDocument);
    }

    private async Task RunAsync(BsonDocument command)
    {
        try
        {
            await server.Admin.RunCommandAsync<BsonDocument>(command, ReadPreference.Primary, token);
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true })
        {
            throw Denied(command.FirstName());
        }
    }
}
