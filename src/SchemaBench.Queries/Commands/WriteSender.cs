using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>Sends a write command with what a driver's own methods would add, and retries it as they do.</summary>
internal static class WriteSender
{
    /// <summary>
    /// Several must all be inserts, all updates or all deletes, on one collection. The reply to a write with
    /// <c>w: 0</c> is empty.
    /// </summary>
    public static async Task<BsonDocument> SendAsync(Route route, params MongoCommand[] writes)
    {
        var (database, command) = (route.Database, CommandOf(writes));
        if (route.IsInTransaction)
        {
            // Its commit has the write concern, and it is retried as a whole or not at all.
            return await RunAsync(route, command);
        }

        var concern = Concerns.WriteConcernIn(writes[0].Options) ?? database.Settings.WriteConcern;
        command.Add("writeConcern", concern.ToBsonDocument(), !concern.IsServerDefault);
        if (!concern.IsAcknowledged)
        {
            await RunAsync(route, command);
            return [];
        }

        var isRetryable = database.Client.Settings.RetryWrites
            && !writes.Any(one => one.Kind is CommandKind.UpdateMany or CommandKind.DeleteMany)
            && await Replication.HasRetryableWritesAsync(database.Client);
        return await (isRetryable ? RunRetryableAsync(route, command) : RunAsync(route, command));
    }

    private static BsonDocument CommandOf(MongoCommand[] writes)
    {
        var command = WireFormat.Write(writes[0]);
        command.Remove("writeConcern");
        if (writes.Length > 1)
        {
            var list = writes[0].Kind == CommandKind.Insert ? "documents" : command.FirstName() + "s";
            command[list] = new BsonArray(writes.SelectMany(write => WireFormat.Write(write)[list].AsBsonArray));
        }

        return command;
    }

    /// <summary>The server records such a write under its number, and an application pays for that too.</summary>
    private static async Task<BsonDocument> RunRetryableAsync(Route route, BsonDocument command)
    {
        using var own = route.Session is null
            ? await route.Database.Client.StartSessionAsync(new() { CausalConsistency = false })
            : null;
        var session = route.Session ?? own!;
        command.Add("txnNumber", session.WrappedCoreSession.AdvanceTransactionNumber());
        return await Retries.WriteAsync(() => RunAsync(route with { Session = session }, command));
    }

    private static async Task<BsonDocument> RunAsync(Route route, BsonDocument command)
    {
        var reply = await route.RunCommandAsync(command, ReadPreference.Primary);
        try
        {
            Refusal.ThrowIfIn(reply, "The server refused it");
            return reply;
        }
        catch (MongoException error) when (reply.GetValue("errorLabels", null) is BsonArray labels)
        {
            foreach (var label in labels)
            {
                error.AddErrorLabel($"{label}");
            }

            throw;
        }
    }
}
