using System.Collections.Concurrent;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using MongoDB.Driver;
using MongoDB.Driver.Core.Events;

namespace SchemaBench.Queries;

/// <summary>
/// Counts the server's work for one request: it records the commands through the driver's events and explains each.
/// Unlike the server's counters, that is also right on a server that others use, and on a sharded one.
/// </summary>
internal sealed class WorkRecorder(IMongoDatabase explainIn, TimeSpan timeout, CancellationToken token)
{
    private const int MostCommandsShown = 8;
    private const int MostItemsShown = 4;
    private readonly ConcurrentQueue<SentCommand> sent = new();
    private volatile bool recording;
    private bool explainAtOnce;
    private bool sawEmptyWrite;
    private bool sawRealWrite;
    private long bytesReceived;

    public IReadOnlyCollection<SentCommand> Sent => sent;

    /// <summary>Whether there were writes, recorded or not, and none of them found a document.</summary>
    public bool WritesMatchedNothing =>
        sawEmptyWrite && !sawRealWrite && !sent.Any(command => command.Name == "aggregate");

    public WorkResult Work =>
        new()
        {
            KeysExamined = Total(plan => plan.KeysExamined),
            DocsExamined = Total(plan => plan.SteadyDocsExamined),
            RoundTrips = sent.Count,
            BytesReceived = bytesReceived,
            IsLowerBound = Plans.Any(plan => plan.IsLowerBound),
            Shards = Plans.Max(plan => plan.Shards),
        };

    public IEnumerable<Plan> Plans => sent.SelectMany(command => command.Plans ?? []);

    public IEnumerable<CommandResult> Commands =>
        sent.Where(command => !command.IsOfCursor)
            .GroupBy(command => (command.Body[0], QueryShape.Of(command.Body)))
            .Take(MostCommandsShown)
            .Select(repeats => Describe(repeats.First(), repeats.Count()));

    public void Attach(MongoClientSettings settings) =>
        settings.ClusterConfigurator += cluster =>
            cluster.Subscribe<CommandStartedEvent>(Started).Subscribe<CommandSucceededEvent>(Succeeded);

    /// <param name="request">Sends the request.</param>
    /// <param name="explainFirst">For writes: explain each command before it is sent and changes the data.</param>
    public async Task<object?> RecordAsync(Func<Task<object?>> request, bool explainFirst = false)
    {
        (explainAtOnce, recording) = (explainFirst, true);
        try
        {
            return await request();
        }
        finally
        {
            recording = false;
        }
    }

    public Task ExplainAsync() => Task.Run(() => sent.ToList().ForEach(Explain), token).WaitAsync(token);

    private static CommandResult Describe(SentCommand command, int count)
    {
        var plan = command.Plans?.FirstOrDefault();
        return new CommandResult
        {
            Text = ShellWriter.Indented(command.Body, MostItemsShown),
            Count = count,
            Plan = plan is null ? null : PlanTree.Draw(plan),
            CollectionScan = plan?.CollectionScan,
            BlockingSort = plan?.BlockingSort,
            Indexes = plan?.Indexes ?? [],
            Shards = plan?.Shards,
        };
    }

    private static bool IsHandshake(string name) =>
        name is "hello" or "isMaster" or "saslStart" or "saslContinue" or "authenticate" or "getLastError";

    private void Started(CommandStartedEvent started)
    {
        if (recording && !IsHandshake(started.CommandName))
        {
            // The event's document is only valid during the event.
            var command = new SentCommand(BsonSerializer.Deserialize<BsonDocument>(started.Command.ToBson()));
            sent.Enqueue(command);
            if (explainAtOnce)
            {
                Explain(command);
            }
        }
    }

    private void Succeeded(CommandSucceededEvent succeeded)
    {
        if (succeeded.CommandName is "insert" or "update" or "delete" or "findAndModify")
        {
            var matched = !succeeded.Reply.MatchedNothing();
            sawRealWrite |= matched;
            sawEmptyWrite |= !matched;
        }

        if (recording && !IsHandshake(succeeded.CommandName))
        {
            Interlocked.Add(ref bytesReceived, succeeded.Reply.ToBson().Length);
        }
    }

    private void Explain(SentCommand command)
    {
        try
        {
            command.Plans = command.Queries()?.Select(Explain).ToList();
        }
        catch (MongoCommandException)
        {
            // The work is then unknown. If the command itself is at fault, the request reports that.
        }
    }

    private Plan Explain(MongoCommand query)
    {
        var explain = new BsonDocument
        {
            ["explain"] = WireFormat.Write(query),
            ["verbosity"] = "executionStats",
            ["maxTimeMS"] = (int)Math.Min(int.MaxValue, timeout.TotalMilliseconds),
        };
        var plan = PlanReader.Read(explainIn.RunCommand<BsonDocument>(explain, ReadPreference.Primary, token));
        return (plan ?? new Plan { Root = new PlanStage("?", [], []) }) with { Command = query };
    }

    private long? Total(Func<Plan, long?> count) =>
        sent.Any(command => command.Plans is null || command.Plans.Exists(plan => count(plan) is null))
            ? null
            : sent.SelectMany(command => command.Plans!).Sum(count);
}
