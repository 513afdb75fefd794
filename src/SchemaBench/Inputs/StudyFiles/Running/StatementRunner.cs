using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Sends an operation's statements in order. The last one gives the answer.</summary>
internal sealed class StatementRunner(string operation, IReadOnlyList<MongoCommand> commands)
{
    private readonly CommandTemplate[] statements = [.. commands.Select(command => new CommandTemplate(command))];

    private readonly bool[] addsDocuments =
        [.. commands.Select(command => command.Kind == CommandKind.Insert || UpsertsWithoutId(command))];

    /// <summary>A read's answer. A write gives whether any of its statements found or added a document.</summary>
    public async Task<BsonValue> RunAsync(IMongoDatabase database, FileRequest request)
    {
        BsonValue answer = BsonNull.Value;
        var (writes, matched) = (false, false);
        foreach (var (number, statement) in statements.Index())
        {
            var command = WithIds(statement.Bind(request.Params), request.Number, number);
            answer = await CommandSender.SendAsync(database, command);
            writes |= statement.Writes;
            matched |= statement.Writes && (answer as BsonDocument)?.MatchedNothing() != true;
        }

        return writes ? matched : answer;
    }

    /// <summary>The one that gives a read's answer.</summary>
    public MongoCommand LastCommand(FileRequest request) => statements[^1].Bind(request.Params);

    /// <summary>Whether it may insert a document whose id nothing in it gives.</summary>
    private static bool UpsertsWithoutId(MongoCommand command) =>
        command.Options.Flag("upsert")
        && command.Change is BsonDocument change
        && change.FirstName().StartsWith('$')
        && change.Values.All(fields => fields is BsonDocument paths && !paths.Names.Any(IsId))
        && !Conditions.In(command.Filter).Any(condition => IsId(condition.Field));

    private static bool IsId(string? path) => path?.Split('.')[0] == "_id";

    /// <summary>Gives new documents without an id the same one in every design, as seeded records have.</summary>
    private MongoCommand WithIds(MongoCommand command, long request, int statement)
    {
        if (!addsDocuments[statement])
        {
            return command;
        }

        // Two statements of one request on one collection must not share an id.
        var earlier = statements.Take(statement)
            .Where((other, i) => addsDocuments[i] && other.Command.Collection == command.Collection)
            .Count();
        ObjectId Id(int index) => FileData.Id($"{operation} {earlier}", (request << 20) + index);

        if (command.Change is BsonDocument change)
        {
            var onInsert = new BsonDocument("_id", Id(0)).AddRange(change.Document("$setOnInsert") ?? []);
            return command with { Change = new BsonDocument(change.Elements).Set("$setOnInsert", onInsert) };
        }

        return command.Documents is not BsonArray documents ? command : command with
        {
            Documents = new BsonArray(documents.Select((item, index) =>
                item is BsonDocument document && !document.Contains("_id")
                    ? new BsonDocument("_id", Id(index)).AddRange(document)
                    : item)),
        };
    }
}
