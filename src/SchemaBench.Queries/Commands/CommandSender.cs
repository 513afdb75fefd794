using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>Sends a command through the driver's own methods, as an application would.</summary>
internal static class CommandSender
{
    /// <summary>All of a read's rows, a number for a count, or the reply to a write.</summary>
    public static async Task<BsonValue> SendAsync(IMongoDatabase database, MongoCommand command)
    {
        var collection = database.GetCollection<BsonDocument>(command.Collection);
        switch (command.Kind)
        {
            case CommandKind.Aggregate when command.Writes:
                // The driver's ordinary call would go on to read the whole target collection.
                await collection.AggregateToCollectionAsync<BsonDocument>(
                    command.Pipeline.ToDocuments(), AggregateOptions(command));
                return BsonNull.Value;
            case CommandKind.Find or CommandKind.Aggregate:
                return await ReadAsync(OpenAsync(collection, command));
            case CommandKind.Count:
                return await collection.CountDocumentsAsync(command.Filter.AsBsonDocument, CountOptions(command));
            case CommandKind.EstimatedCount:
                return await collection.EstimatedDocumentCountAsync();
            case CommandKind.Distinct:
                var preference = database.Settings.ReadPreference;
                return (await database.RunCommandAsync<BsonDocument>(WireFormat.Write(command), preference))["values"];
            default:
                return await WriteSender.SendAsync(database, command);
        }
    }

    /// <summary>One command, or the statements of a bulk write that go in one round trip.</summary>
    public static Task<BsonValue> SendAsync(IMongoDatabase database, MongoCommand[] batch) =>
        batch is [var only] ? SendAsync(database, only) : SendBulkAsync(database, batch);

    /// <summary>For a find, or an aggregation that only reads.</summary>
    public static Task<IAsyncCursor<BsonDocument>> OpenAsync(IMongoDatabase database, MongoCommand read) =>
        OpenAsync(database.GetCollection<BsonDocument>(read.Collection), read);

    private static Task<IAsyncCursor<BsonDocument>> OpenAsync(IMongoCollection<BsonDocument> from, MongoCommand read) =>
        read.Kind == CommandKind.Find
            ? from.FindAsync(read.Filter.AsBsonDocument, FindOptions(read))
            : from.AggregateAsync<BsonDocument>(read.Pipeline.ToDocuments(), AggregateOptions(read));

    private static async Task<BsonValue> SendBulkAsync(IMongoDatabase database, MongoCommand[] batch) =>
        await WriteSender.SendAsync(database, batch);

    private static async Task<BsonValue> ReadAsync(Task<IAsyncCursor<BsonDocument>> opening)
    {
        using var cursor = await opening;
        return new BsonArray(await cursor.ToListAsync());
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
