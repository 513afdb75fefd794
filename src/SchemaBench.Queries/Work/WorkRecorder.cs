using System.Collections.Concurrent;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using MongoDB.Driver;
using MongoDB.Driver.Core.Events;

namespace SchemaBench.Queries;

/// <summary>
/// Counts the server's work for one request at a time: it records the commands through the driver's events and
/// explains each. Unlike the server's counters, that is also right on a server that others use, and on a sharded one.
/// </summary>
internal sealed class WorkRecorder(IMongoDatabase explainIn, TimeSpan timeout, CancellationToken token)
{
    private readonly ConcurrentQueue<SentCommand> sent = new();
    private volatile bool recording;
    private bool explainAtOnce;
    private bool sawEmptyWrite;
    private bool sawRealWrite;
    private long bytesReceived;

    /// <summary>Whether there were writes, recorded or not, and none of them found a document.</summary>
    public bool WritesMatchedNothing =>
        sawEmptyWrite && !sawRealWrite && !sent.Any(command => command.Name == "aggregate");

    public void Attach(MongoClientSettings settings) =>
        settings.ClusterConfigurator += cluster =>
            cluster.Subscribe<CommandStartedEvent>(Started).Subscribe<CommandSucceededEvent>(Succeeded);

    /// <param name="request">Sends the request.</param>
    /// <param name="explainFirst">For writes: explain each command before it is sent and changes the data.</param>
    public async Task<RequestWork> RecordAsync(Func<Task> request, bool explainFirst = false)
    {
        sent.Clear();
        (bytesReceived, explainAtOnce, recording) = (0, explainFirst, true);
        try
        {
            await request();
        }
        finally
        {
            recording = false;
        }

        var commands = sent.ToList();
        if (!explainFirst)
        {
            await Task.Run(() => commands.ForEach(Explain), token).WaitAsync(token);
        }

        return new RequestWork(commands, bytesReceived);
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
}
