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

        // A collection with a collation of its own can only be sharded by the simple one.
        yield return new BsonDocument
        {
            { "shardCollection", $"{database}.{collection.Name}" },
            { "key", key },
            { "unique", true, collection.Indexes.Any(index => CanShard(collection, index) && index.Flag("unique")) },
            { "collation", new BsonDocument("locale", "simple"), collection.Options.Contains("collation") },
            { "timeseries", collection.Options.Document("timeseries"), collection.Options.Contains("timeseries") },
        };
    }

    /// <param name="collection">It must exist, and be empty.</param>
    /// <param name="documents">What it is about to be filled with.</param>
    public async Task SpreadAsync(CollectionPlan collection, Func<DocumentStream> documents)
    {
        if (collection.ShardKey is not { } key)
        {
            return;
        }

        RefuseUnenforceable(collection, key);
        if (KeyIndexes(collection, key) is { Count: > 0 } indexes)
        {
            await IndexBuilder.BuildAsync(database, collection.Name, indexes, token);
        }

        // The server itself spreads an empty collection whose key starts with a hashed field.
        List<string> ranged = [.. key.TakeWhile(field => field.Value.IsNumeric).Select(field => field.Name)];
        var isSpread = false;
        try
        {
            foreach (var command in Commands(DatabaseName, collection, server.Info.Version))
            {
                await server.Admin.RunCommandAsync<BsonDocument>(command, ReadPreference.Primary, token);
            }

            isSpread = ranged.Count == 0;
            var shards = await server.ShardsAsync(token);
            if (shards.Count == 0 && !isSpread)
            {
                throw Denied("listShards");
            }

            if (shards.Count > 1)
            {
                var chunks = await Chunks.OfAsync(database, collection.Name, token);
                await chunks.SplitAsync(
                    isSpread ? [] : await SplitPoints.FindAsync(database, documents(), ranged, shards.Count, token));
                await chunks.DealAsync(shards);
            }
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true })
        {
            if (!isSpread)
            {
                throw Denied(error.Command.FirstName());
            }
        }
    }

    /// <summary>Throws for a unique index that no shard could enforce by itself, before any data is sent.</summary>
    private static void RefuseUnenforceable(CollectionPlan collection, BsonDocument key)
    {
        var fields = key.Names.ToList();
        var index = collection.Indexes.FirstOrDefault(index =>
            index.Flag("unique") && !index["key"].AsBsonDocument.Names.Take(fields.Count).SequenceEqual(fields));
        if (index is not null)
        {
            throw new MongoException(
                $"The unique index {ShellWriter.Line(index["key"])} of {collection.Name} must start with the fields of "
                + $"its shard key {ShellWriter.Line(key)}, as each shard sees only its own documents. "
                + "Put those fields first, shard by this index's key, or drop `unique`.");
        }
    }

    /// <summary>Whether it can be the shard key's index: it has the key, every document, and no collation.</summary>
    private static bool CanShard(CollectionPlan collection, BsonDocument index) =>
        index["key"] == collection.ShardKey
        && (index.Document("collation") ?? collection.Options.Document("collation"))?.Text("locale") is null or "simple"
        && !index.Flag("sparse")
        && !index.Contains("partialFilterExpression");

    private static ServerException Denied(string command) => new(
        $"The URI's user may not spread a collection over the shards: {command} was refused. "
        + "Give the user the role clusterManager, or atlasAdmin on Atlas.");

    /// <summary>
    /// The indexes to build before sharding. Otherwise the server makes one on the key with the default name and no
    /// options, and then refuses the design's own.
    /// </summary>
    private static List<BsonDocument> KeyIndexes(CollectionPlan collection, BsonDocument key)
    {
        var own = collection.Indexes.Where(index => index["key"] == key).ToList();
        if (own.Count == 0 || own.Exists(index => CanShard(collection, index)))
        {
            return own;
        }

        var plain = IndexSpec.On("", key).Index.Add("collation", new BsonDocument("locale", "simple"));
        return [plain.Set("name", $"{plain["name"]}_shard_key")];
    }
}
