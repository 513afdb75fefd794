using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>Sends an operation's plain statements in order. The last one gives the answer.</summary>
internal sealed class StatementRunner(string operation, IReadOnlyList<MongoCommand> commands)
{
    private readonly CommandTemplate[] statements = [.. commands.Select(command => new CommandTemplate(command))];
    private readonly bool[] addsDocuments = [.. commands.Select(NewIds.MayBeNeededBy)];
    private readonly bool writes = commands.Any(command => command.Writes);

    /// <summary>A read's answer. A write gives whether any of its statements found or added a document.</summary>
    public static async Task<BsonValue> SendAsync(Route route, IEnumerable<MongoCommand[]> all, bool writes)
    {
        BsonValue answer = BsonNull.Value;
        var matched = false;
        foreach (var batch in all)
        {
            answer = await CommandSender.SendAsync(route, batch);
            matched |= writes && batch[0].Writes && (answer as BsonDocument)?.MatchedNothing() != true;
        }

        return writes ? matched : answer;
    }

    public Task<BsonValue> RunAsync(Route route, FileRequest request) => SendAsync(route, Bind(request), writes);

    /// <summary>The one that gives a read's answer.</summary>
    public MongoCommand LastCommand(FileRequest request) => statements[^1].Bind(request.Params);

    private IEnumerable<MongoCommand[]> Bind(FileRequest request)
    {
        NewIds? ids = null;
        for (var i = 0; i < statements.Length; i++)
        {
            var command = statements[i].Bind(request.Params);
            yield return [addsDocuments[i] ? (ids ??= new(operation, request.Number)).AddTo(command) : command];
        }
    }
}
