using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Sends an operation's statements in order. The last one gives the answer.</summary>
internal sealed class StatementRunner(string operation, IEnumerable<MongoCommand> commands)
{
    private readonly CommandTemplate[] statements = [.. commands.Select(command => new CommandTemplate(command))];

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

    /// <summary>Gives inserted documents without an id the same one in every design, as seeded records have.</summary>
    private MongoCommand WithIds(MongoCommand command, long request, int statement)
    {
        if (command.Documents is not BsonArray documents)
        {
            return command;
        }

        // Two inserts of one request into one collection must not share an id.
        var earlierInserts = statements.Take(statement).Count(earlier =>
            earlier.Command.Kind == CommandKind.Insert && earlier.Command.Collection == command.Collection);
        var owner = $"{operation} {earlierInserts}";
        var identified = documents.Select((item, index) => item is BsonDocument document && !document.Contains("_id")
            ? new BsonDocument("_id", FileData.Id(owner, (request << 20) + index)).AddRange(document)
            : item);
        return command with { Documents = new BsonArray(identified) };
    }
}
