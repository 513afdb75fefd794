using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Servers;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>
/// Builds indexes. By default a replica set waits until every voting member has built them, which is for ever while
/// one is down, so this waits for a majority.
/// </summary>
internal static class IndexBuilder
{
    private const string Quorum = "commitQuorum";

    /// <summary>Each index is as <c>createIndexes</c> takes it.</summary>
    public static async Task BuildAsync(
        IMongoDatabase database, string collection, IEnumerable<BsonDocument> indexes, CancellationToken token)
    {
        var isStandalone = database.Client.Cluster.Description.Servers.Any(each => each.Type == ServerType.Standalone);
        var command = new BsonDocument
        {
            { "createIndexes", collection },
            { "indexes", new BsonArray(indexes) },
            { Quorum, "majority", !isStandalone },
        };
        BsonDocument reply;
        try
        {
            reply = await database.RunCommandAsync<BsonDocument>(command, ReadPreference.Primary, token);
        }
        catch (MongoCommandException error)
            when (error.ErrorMessage?.Contains(Quorum, StringComparison.OrdinalIgnoreCase) == true)
        {
            // Servers before 4.4 don't know the option.
            command.Remove(Quorum);
            reply = await database.RunCommandAsync<BsonDocument>(command, ReadPreference.Primary, token);
        }

        Refusal.ThrowIfIn(reply, $"Indexing '{collection}' failed");
    }
}
