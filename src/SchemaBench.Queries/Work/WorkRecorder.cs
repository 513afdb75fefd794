using System.Collections.Concurrent;
using MongoDB.Bson;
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
    private readonly Explainer explainer = new(explainIn, timeout, token);
    private readonly TransactionProfiler profiler = new(explainIn);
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
            profiler.Stop();
        }

        var commands = sent.ToList();
        if (!explainFirst)
        {
            await Task.Run(() => commands.ForEach(Explain), token).WaitAsync(token);
        }

        return new RequestWork(commands, bytesReceived);
    }

    /// <summary>The same commands, explained again on this recorder's database. None of them is sent.</summary>
    public RequestWork Recount(RequestWork request)
    {
        var commands = request.Sent.Select(command => new SentCommand(command.Body)).ToList();
        commands.ForEach(Explain);
        return request with { Sent = commands };
    }

    private void Started(CommandStartedEvent started)
    {
        // The reply to an unacknowledged write counts no document, whatever it did.
        sawRealWrite |= started.Command.Document("writeConcern")?.Number("w") == 0;
        if (recording && !SentCommand.IsHandshake(started.CommandName))
        {
            var command = SentCommand.Of(started);
            sent.Enqueue(command);
            if (explainAtOnce)
            {
                Explain(command);
                profiler.Before(started, command);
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

        if (recording && !SentCommand.IsHandshake(succeeded.CommandName))
        {
            Interlocked.Add(ref bytesReceived, succeeded.Reply.ToBson().Length);
            profiler.After(succeeded);
        }
    }

    private void Explain(SentCommand command)
    {
        try
        {
            command.Plans = command.Queries()?.Select(explainer.Explain).ToList();
        }
        catch (MongoCommandException)
        {
            // The work is then unknown. If the command itself is at fault, the request reports that.
        }
    }
}
