using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Events;

namespace SchemaBench.Queries;

/// <summary>
/// Corrects the work of a statement that reads what its own transaction has written. The server explains nothing inside
/// a transaction, and from outside the uncommitted writes can't be seen, so the counts come from the database's
/// profiler. Where that is refused, as by a <c>mongos</c>, the explained counts stay and are marked as a lower bound.
/// </summary>
/// <param name="database">The one that the commands go to, through a client whose own commands aren't recorded.</param>
internal sealed class TransactionProfiler(IMongoDatabase database)
{
    private const int EveryCommand = 2;

    private readonly HashSet<(BsonValue Transaction, string Collection)> written = [];
    private readonly Dictionary<int, SentCommand> running = [];
    private readonly Dictionary<long, SentCommand> cursors = [];
    private long? levelBefore;
    private bool isRefused;

    /// <summary>For a command that has been explained, and is about to be sent.</summary>
    public void Before(CommandStartedEvent started, SentCommand command)
    {
        if (command.Transaction is not { } transaction)
        {
            return;
        }

        lock (running)
        {
            // A transaction keeps the level that it started with.
            levelBefore ??= SetLevel(EveryCommand);
            var readsOwnWrites = command.Plans?.Any(plan => CollectionsOf(plan.Command!)
                .Any(collection => written.Contains((transaction, collection)))) == true;
            if (readsOwnWrites || CursorOf(command) is not null)
            {
                running[started.RequestId] = command;
            }

            if (WireFormat.Read(command.Body) is [{ Writes: true } write, ..])
            {
                written.Add((transaction, write.Collection));
            }
        }
    }

    public void After(CommandSucceededEvent succeeded)
    {
        lock (running)
        {
            if (!running.Remove(succeeded.RequestId, out var command))
            {
                return;
            }

            var entries = LatestEntries(command);
            if (CursorOf(command) is { Plans: [var sofar] } opener)
            {
                opener.Plans = [entries is [var more] ? Added(sofar, more) : sofar with { IsLowerBound = true }];
                return;
            }

            command.Plans = entries is null
                ? command.Plans!.ConvertAll(plan => plan with { IsLowerBound = true })
                : [.. command.Plans!.Zip(entries, Measured)];
            if (entries is not null && succeeded.Reply.Document("cursor")?.Number("id") is { } id and not 0)
            {
                cursors[id] = command;
            }
        }
    }

    /// <summary>At the end of a request.</summary>
    public void Stop()
    {
        lock (running)
        {
            written.Clear();
            running.Clear();
            cursors.Clear();
            if (levelBefore is { } level)
            {
                levelBefore = null;
                SetLevel(level);
            }
        }
    }

    private static IEnumerable<string> CollectionsOf(MongoCommand query) => query.Pipeline.AllStages
        .Select(stage => stage.OtherCollection)
        .OfType<BsonString>()
        .Select(name => name.Value)
        .Append(query.Collection);

    /// <summary>A write's documents are counted by its stages, so it takes those of the entry too.</summary>
    private static Plan Measured(Plan plan, BsonDocument entry)
    {
        var ran = plan.Command!.Writes && entry.Document("execStats") is { } stages
            ? PlanReader.Read(new BsonDocument("executionStats", new BsonDocument("executionStages", stages)))
            : null;
        return plan with
        {
            Root = ran?.Root ?? plan.Root,
            KeysExamined = entry.Number("keysExamined") ?? 0,
            DocsExamined = entry.Number("docsExamined") ?? 0,
            Returned = entry.Number("nreturned") ?? plan.Returned,
        };
    }

    private static Plan Added(Plan plan, BsonDocument getMore) => plan with
    {
        KeysExamined = plan.KeysExamined + (getMore.Number("keysExamined") ?? 0),
        DocsExamined = plan.DocsExamined + (getMore.Number("docsExamined") ?? 0),
        Returned = plan.Returned + (getMore.Number("nreturned") ?? 0),
    };

    /// <summary>For a <c>getMore</c>: the profiled command that opened its cursor.</summary>
    private SentCommand? CursorOf(SentCommand command) =>
        command.Body.Number("getMore") is { } id ? cursors.GetValueOrDefault(id) : null;

    /// <summary>One for each statement of the command that has just ended; null unless all are there.</summary>
    private List<BsonDocument>? LatestEntries(SentCommand command)
    {
        var count = Math.Max(1, command.Plans?.Count ?? 0);
        var entries = Attempt(() => database.GetCollection<BsonDocument>("system.profile")
            .Find(new BsonDocument()).Sort(new BsonDocument("$natural", -1)).Limit(count).ToList());
        entries?.Reverse();

        // Our own explain came just before the command, so an entry of ours shows that a statement has none.
        var own = database.Client.Settings.ApplicationName;
        return entries?.Count == count && entries.TrueForAll(entry => entry.Text("appName") != own) ? entries : null;
    }

    /// <summary>Gives the level before; null if it was refused.</summary>
    private long? SetLevel(long level) =>
        Attempt(() => database.RunCommand<BsonDocument>(new BsonDocument("profile", level)))?.Number("was");

    private T? Attempt<T>(Func<T> ask)
        where T : class
    {
        try
        {
            return isRefused ? null : ask();
        }
        catch (MongoCommandException)
        {
            isRefused = true;
            return null;
        }
    }
}
