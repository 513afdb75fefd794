using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.StudyFiles;

/// <summary>Sends an operation's statements in order. The last one gives the answer.</summary>
internal sealed class StatementRunner(string operation, IReadOnlyList<Statement> statements)
{
    private readonly bool writes = statements.Any(statement => statement.Writes);

    /// <summary>
    /// Rows, or a number for a count. <c>findOne</c> gives a list too, so it equals a pipeline with one row. A write
    /// gives whether any of its statements found or added a document.
    /// </summary>
    public async Task<BsonValue> RunAsync(IMongoDatabase database, FileRequest request)
    {
        BsonValue answer = BsonNull.Value;
        var matched = false;
        foreach (var (number, statement) in statements.Index())
        {
            var command = statement.Command(request.Params);
            var collection = database.GetCollection<BsonDocument>(command[0].AsString);
            answer = command.FirstName() switch
            {
                "find" => await ReadAsync(collection.FindAsync(command["filter"].AsBsonDocument, FindOptions(command))),
                "aggregate" when statement.Writes => await MergeAsync(collection, command),
                "aggregate" => await ReadAsync(
                    collection.AggregateAsync<BsonDocument>(Stages(command), AggregateOptions(command))),
                "count" when command.Document("filter") is { } filter => await collection.CountDocumentsAsync(
                    filter,
                    new CountOptions
                    {
                        Skip = command.Number("skip"),
                        Limit = command.Number("limit"),
                        Hint = command.GetValue("hint", null),
                        Collation = Collation(command),
                    }),
                "count" => await collection.EstimatedDocumentCountAsync(),
                "distinct" =>
                    (await database.RunCommandAsync<BsonDocument>(command, database.Settings.ReadPreference))["values"],
                _ => await WriteSender.SendAsync(database, WithIds(command, request.Number, number)),
            };
            matched |= statement.Writes && (answer as BsonDocument)?.MatchedNothing() != true;
        }

        return writes ? matched : answer;
    }

    private static async Task<BsonValue> ReadAsync(Task<IAsyncCursor<BsonDocument>> opening)
    {
        using var cursor = await opening;
        return new BsonArray(await cursor.ToListAsync());
    }

    /// <summary>The driver's ordinary call would go on to read the whole target collection.</summary>
    private static async Task<BsonValue> MergeAsync(IMongoCollection<BsonDocument> collection, BsonDocument command)
    {
        await collection.AggregateToCollectionAsync<BsonDocument>(Stages(command), AggregateOptions(command));
        return BsonNull.Value;
    }

    private static BsonDocument[] Stages(BsonDocument command) => [.. command.Documents("pipeline")];

    private static Collation? Collation(BsonDocument command) =>
        command.Document("collation") is { } collation ? MongoDB.Driver.Collation.FromBsonDocument(collation) : null;

    private static TimeSpan? MaxTime(BsonDocument command) =>
        command.Number("maxTimeMS") is { } limit ? TimeSpan.FromMilliseconds(limit) : null;

    private static FindOptions<BsonDocument> FindOptions(BsonDocument command) => new()
    {
        Projection = command["projection"].AsBsonDocument is { ElementCount: > 0 } projection ? projection : null,
        Sort = command.GetValue("sort", null)?.AsBsonDocument,
        Skip = command.GetValue("skip", null)?.ToInt32(),
        Limit = command.GetValue("limit", null)?.ToInt32(),
        BatchSize = command.GetValue("batchSize", null)?.ToInt32(),
        Hint = command.GetValue("hint", null),
        Min = command.Document("min"),
        Max = command.Document("max"),
        Comment = command.GetValue("comment", null),
        AllowDiskUse = command.GetValue("allowDiskUse", null)?.ToBoolean(),
        Collation = Collation(command),
        MaxTime = MaxTime(command),
    };

    private static AggregateOptions AggregateOptions(BsonDocument command) => new()
    {
        BatchSize = command.GetValue("batchSize", null)?.ToInt32(),
        Hint = command.GetValue("hint", null),
        Let = command.Document("let"),
        Comment = command.GetValue("comment", null),
        AllowDiskUse = command.GetValue("allowDiskUse", null)?.ToBoolean(),
        Collation = Collation(command),
        MaxTime = MaxTime(command),
    };

    /// <summary>Gives inserted documents without an id the same one in every design, as seeded records have.</summary>
    private BsonDocument WithIds(BsonDocument command, long request, int statement)
    {
        if (command.GetValue("documents", null) is not BsonArray documents)
        {
            return command;
        }

        // Two inserts of one request into one collection must not share an id.
        var earlierInserts = statements.Take(statement).Count(earlier => earlier.InsertsInto == command[0].AsString);
        var owner = $"{operation} {earlierInserts}";
        var identified = documents.Select((item, index) => item is BsonDocument document && !document.Contains("_id")
            ? new BsonDocument("_id", FileData.Id(owner, (request << 20) + index)).AddRange(document)
            : item);
        return new BsonDocument(command.Elements).Set("documents", new BsonArray(identified));
    }
}
