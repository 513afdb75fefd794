using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>Sends a command through the driver's own methods, as an application would.</summary>
internal static class CommandSender
{
    /// <summary>All of a read's rows, a number for a count, or the reply to a write.</summary>
    public static Task<BsonValue> SendAsync(IMongoDatabase database, MongoCommand command) =>
        SendAsync(new Route(database), [command]);

    /// <summary>One command, or the statements of a bulk write that go in one round trip.</summary>
    public static async Task<BsonValue> SendAsync(Route route, MongoCommand[] batch)
    {
        var command = batch[0];
        if (command.Kind >= CommandKind.Insert)
        {
            return await WriteSender.SendAsync(route, batch);
        }

        var collection = await CollectionAsync(route, command);
        using var own = await CatchUpAsync(route, collection);
        var session = route.Session ?? own;
        switch (command.Kind)
        {
            case CommandKind.Aggregate when command.Writes:
                // The driver's ordinary call would go on to read the whole target collection.
                var (stages, options) = (command.Pipeline.ToDocuments(), AggregateOptions(command));
                await (session is null
                    ? collection.AggregateToCollectionAsync<BsonDocument>(stages, options)
                    : collection.AggregateToCollectionAsync<BsonDocument>(session, stages, options));
                return BsonNull.Value;
            case CommandKind.Count:
                return await (session is null
                    ? collection.CountDocumentsAsync(command.Filter.AsBsonDocument, CountOptions(command))
                    : collection.CountDocumentsAsync(session, command.Filter.AsBsonDocument, CountOptions(command)));
            case CommandKind.EstimatedCount:
                var count = new BsonDocument("count", command.Collection);
                return (await RunAsync(route with { Session = session }, count, collection.Settings))["n"].ToInt64();
            case CommandKind.Distinct:
                var distinct = WireFormat.Write(command);
                return (await RunAsync(route with { Session = session }, distinct, collection.Settings))["values"];
            default:
                using (var cursor = await OpenAsync(collection, session, command))
                {
                    return new BsonArray(await cursor.ToListAsync());
                }
        }
    }

    /// <summary>For a find, or an aggregation that only reads.</summary>
    public static async Task<IAsyncCursor<BsonDocument>> OpenAsync(Route route, MongoCommand read)
    {
        var collection = await CollectionAsync(route, read);

        // The cursor keeps the session alive for as long as it needs it.
        using var own = await CatchUpAsync(route, collection);
        return await OpenAsync(collection, route.Session ?? own, read);
    }

    private static Task<IAsyncCursor<BsonDocument>> OpenAsync(
        IMongoCollection<BsonDocument> from, IClientSessionHandle? session, MongoCommand read) =>
        (read.Kind, session) switch
        {
            (CommandKind.Find, null) => from.FindAsync(read.Filter.AsBsonDocument, FindOptions(read)),
            (CommandKind.Find, _) => from.FindAsync(session, read.Filter.AsBsonDocument, FindOptions(read)),
            (_, null) => from.AggregateAsync<BsonDocument>(read.Pipeline.ToDocuments(), AggregateOptions(read)),
            _ => from.AggregateAsync<BsonDocument>(session, read.Pipeline.ToDocuments(), AggregateOptions(read)),
        };

    /// <summary>The driver takes a command's concerns from its collection. A transaction has its own.</summary>
    private static async ValueTask<IMongoCollection<BsonDocument>> CollectionAsync(Route route, MongoCommand command)
    {
        var (database, options) = (route.Database, command.Options);
        if (route.IsInTransaction || !Concerns.All.Any(options.Contains))
        {
            return database.GetCollection<BsonDocument>(command.Collection);
        }

        var preference = Concerns.ReadPreferenceIn(options) ?? database.Settings.ReadPreference;
        return database.GetCollection<BsonDocument>(command.Collection, new()
        {
            ReadConcern = Concerns.ReadConcernIn(options) ?? database.Settings.ReadConcern,
            WriteConcern = Concerns.WriteConcernIn(options) ?? database.Settings.WriteConcern,
            ReadPreference = await Replication.PossibleAsync(database.Client, preference),
        });
    }

    /// <summary>Does what <see cref="Route.IsUpToDate"/> asks, and gives the session if it started one.</summary>
    private static async ValueTask<IClientSessionHandle?> CatchUpAsync(Route route, IMongoCollection<BsonDocument> from)
    {
        var mayLag = route.Session is { Options.Snapshot: true }
            || Replication.MayLag(from.Settings.ReadConcern, from.Settings.ReadPreference);
        if (!route.IsUpToDate || route.IsInTransaction || !mayLag)
        {
            return null;
        }

        var own = route.Session is null ? await route.Database.Client.StartSessionAsync() : null;
        await Replication.CatchUpAsync(route.Session ?? own!);
        return own;
    }

    /// <summary>For a read whose method in the driver lacks a hint, a session or a read concern.</summary>
    private static async Task<BsonDocument> RunAsync(Route route, BsonDocument read, MongoCollectionSettings settings)
    {
        Array.ForEach(Concerns.All, read.Remove);
        if (route.IsInTransaction)
        {
            return await route.RunCommandAsync(read, ReadPreference.Primary);
        }

        var (session, concern) = (route.Session?.WrappedCoreSession, settings.ReadConcern.ToBsonDocument());
        if (session is { IsCausallyConsistent: true, OperationTime: { } seen })
        {
            concern.Add("afterClusterTime", seen);
        }

        read.Add("readConcern", concern, concern.ElementCount > 0 && session is not { IsSnapshot: true });
        Task<BsonDocument> SendAsync() => route.RunCommandAsync(read, settings.ReadPreference);

        var reply = await (route.Database.Client.Settings.RetryReads ? Retries.ReadAsync(SendAsync) : SendAsync());
        if (reply.GetValue("atClusterTime", null) is BsonTimestamp snapshot)
        {
            session?.SetSnapshotTimeIfNeeded(snapshot);
        }

        return reply;
    }

    private static FindOptions<BsonDocument> FindOptions(MongoCommand command) => new()
    {
        Projection = command.Projection?.AsBsonDocument,
        Sort = command.Sort?.AsBsonDocument,
        Skip = command.Skip?.ToInt32(),
        Limit = command.Limit?.ToInt32(),
        BatchSize = Option(command, "batchSize")?.ToInt32(),
        Hint = Option(command, "hint"),
        Min = command.Options.Document("min"),
        Max = command.Options.Document("max"),
        Comment = Option(command, "comment"),
        AllowDiskUse = Option(command, "allowDiskUse")?.ToBoolean(),
        Collation = CollationOf(command),
        MaxTime = MaxTime(command),
    };

    private static AggregateOptions AggregateOptions(MongoCommand command) => new()
    {
        BatchSize = Option(command, "batchSize")?.ToInt32(),
        Hint = Option(command, "hint"),
        Let = command.Options.Document("let"),
        Comment = Option(command, "comment"),
        AllowDiskUse = Option(command, "allowDiskUse")?.ToBoolean(),
        Collation = CollationOf(command),
        MaxTime = MaxTime(command),
    };

    private static CountOptions CountOptions(MongoCommand command) => new()
    {
        Skip = command.Skip is null or BsonNull ? null : command.Skip.ToInt64(),
        Limit = command.Limit is null or BsonNull ? null : command.Limit.ToInt64(),
        Hint = Option(command, "hint"),
        Collation = CollationOf(command),
    };

    private static BsonValue? Option(MongoCommand command, string name) => command.Options.GetValue(name, null);

    private static Collation? CollationOf(MongoCommand command) =>
        command.Collation is BsonDocument collation ? Collation.FromBsonDocument(collation) : null;

    private static TimeSpan? MaxTime(MongoCommand command) =>
        command.Options.Number("maxTimeMS") is { } limit ? TimeSpan.FromMilliseconds(limit) : null;
}
