using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Clusters;
using MongoDB.Driver.Core.Servers;

namespace SchemaBench.Queries;

/// <summary>Sends a write command with what a driver's own methods would add to it.</summary>
internal static class WriteSender
{
    /// <summary>Several must all be inserts, all updates or all deletes, on one collection.</summary>
    public static async Task<BsonDocument> SendAsync(IMongoDatabase database, params MongoCommand[] writes)
    {
        var command = WireFormat.Write(writes[0]);
        if (writes.Length > 1)
        {
            var list = writes[0].Kind == CommandKind.Insert ? "documents" : command.FirstName() + "s";
            command[list] = new BsonArray(writes.SelectMany(write => WireFormat.Write(write)[list].AsBsonArray));
        }

        if (database.Settings.WriteConcern is { IsServerDefault: false } concern && !command.Contains("writeConcern"))
        {
            command.Add("writeConcern", concern.ToBsonDocument());
        }

        var reply = await ServerRetriesAsync(database.Client) && IsRetryable(writes, command.Document("writeConcern"))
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
    private static bool IsRetryable(MongoCommand[] writes, BsonDocument? concern) =>
        concern?.Number("w") != 0 && !writes.Any(one => one.Kind is CommandKind.UpdateMany or CommandKind.DeleteMany);
}
