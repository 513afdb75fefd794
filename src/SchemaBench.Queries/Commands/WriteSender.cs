using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;
using MongoDB.Driver.Core.Servers;

namespace SchemaBench.Queries;

/// <summary>Sends a write command with what a driver's own methods would add to it.</summary>
internal static class WriteSender
{
    public static async Task<BsonDocument> SendAsync(IMongoDatabase database, MongoCommand write)
    {
        var command = WireFormat.Write(write);
        if (database.Settings.WriteConcern is { IsServerDefault: false } concern && !command.Contains("writeConcern"))
        {
            command.Add("writeConcern", concern.ToBsonDocument());
        }

        var reply = await ServerRetriesAsync(database.Client) && IsRetryable(write, command.Document("writeConcern"))
            ? await SendRetryableAsync(database, command)
            : await database.RunCommandAsync<BsonDocument>(command, ReadPreference.Primary);
        Refusal.ThrowIfIn(reply, "The server refused it");
        return reply;
    }

    /// <summary>The server records such a write under its number, and an application pays for that too.</summary>
    private static async Task<BsonDocument> SendRetryableAsync(IMongoDatabase database, BsonDocument command)
    {
        using var session = await database.Client.StartSessionAsync(new() { CausalConsistency = false });
        command.Add("txnNumber", session.WrappedCoreSession.AdvanceTransactionNumber());
        return await database.RunCommandAsync<BsonDocument>(session, command, ReadPreference.Primary);
    }

    private static async ValueTask<bool> ServerRetriesAsync(IMongoClient client)
    {
        // A new client learns what kind of server it has only when it first needs one.
        if (client.Cluster.Description.State != ClusterState.Connected)
        {
            await client.GetDatabase("admin").RunCommandAsync<BsonDocument>(new BsonDocument("hello", 1));
        }

        var cluster = client.Cluster.Description;
        return client.Settings.RetryWrites
            && cluster.LogicalSessionTimeout is not null
            && cluster.Servers.All(server => server.Type != ServerType.Standalone);
    }

    /// <summary>As the drivers' specification has it: acknowledged, and not for many documents at once.</summary>
    private static bool IsRetryable(MongoCommand write, BsonDocument? concern) =>
        concern?.Number("w") != 0 && write.Kind is not (CommandKind.UpdateMany or CommandKind.DeleteMany);
}
