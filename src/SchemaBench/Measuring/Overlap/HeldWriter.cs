using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.Core.Events;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>A command of a write.</summary>
/// <param name="Text">Such as <c>update on orders</c>.</param>
/// <param name="ContinuesTransaction">Whether it is in a transaction that an earlier command started.</param>
internal sealed record WriteStep(string Text, bool ContinuesTransaction);

/// <summary>
/// A design's client that can be held between the commands of a write. The driver announces a command before it sends
/// it, on the thread that will send it, so waiting there holds any code: statements, a script or C#.
/// </summary>
internal sealed class HeldWriter : IDisposable
{
    private static readonly string[] Held =
        ["find", "aggregate", "count", "distinct", "insert", "update", "delete", "findAndModify", "commitTransaction"];

    private readonly Design design;
    private readonly DesignSession session;
    private readonly Lock gate = new();
    private TaskCompletionSource resumed = NewSignal();
    private TaskCompletionSource stopped = NewSignal();
    private int allowed;

    public HeldWriter(StudyRun run, Design design, SeededDatabase database)
    {
        this.design = design;
        session = run.OpenWatched(design, database, settings => settings.ClusterConfigurator += cluster =>
            cluster.Subscribe<CommandStartedEvent>(Hold).Subscribe<CommandFailedEvent>(NoteConflict));
    }

    /// <summary>The commands of the current write so far.</summary>
    public List<WriteStep> Sent { get; } = [];

    /// <summary>Those that its commands have named so far.</summary>
    public HashSet<string> Collections { get; } = [];

    /// <summary>Of the command that it is sending, or is about to send.</summary>
    public bool IsInTransaction { get; private set; }

    /// <summary>Gives the error with which the server or the script refused the write, or null.</summary>
    public Task<string?> Ending { get; private set; } = Task.FromResult<string?>(null);

    /// <summary>Runs a write up to its first command.</summary>
    public Task StartAsync(SentWrite write)
    {
        Sent.Clear();
        Collections.Clear();
        (allowed, stopped, IsInTransaction) = (0, NewSignal(), false);
        Ending = SendAsync(write);
        return Task.WhenAny(stopped.Task, Ending);
    }

    /// <summary>Lets it send so many commands. Ends when it is held again, has ended, or has met a conflict.</summary>
    public Task AllowAsync(int commands)
    {
        lock (gate)
        {
            resumed.SetResult();
            (allowed, resumed, stopped) = (commands, NewSignal(), NewSignal());
            return Task.WhenAny(stopped.Task, Ending);
        }
    }

    public void Dispose() => session.Dispose();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static IEnumerable<string> CollectionsIn(BsonDocument command) =>
        new Pipeline(command.GetValue("pipeline", null) as BsonArray ?? []).AllStages
            .Select(stage => stage.OtherCollection)
            .Prepend(command[0])
            .Select(name => (name as BsonString)?.Value ?? (name as BsonDocument)?.Text("coll"))
            .OfType<string>();

    private async Task<string?> SendAsync(SentWrite write)
    {
        try
        {
            await session.AskAsync(design.Handlers[write.Write.Name], write.Request);
            return null;
        }
        catch (MongoException error) when (FaultJudge.IsRequestsOwn(error))
        {
            return Refusal.Of(error)?.Message ?? error.Message;
        }
    }

    private void Hold(CommandStartedEvent started)
    {
        while (Held.Contains(started.CommandName))
        {
            Task next;
            lock (gate)
            {
                IsInTransaction = started.Command.Contains("autocommit");
                if (allowed > 0)
                {
                    allowed--;
                    var collections = CollectionsIn(started.Command).ToList();
                    Sent.Add(new(
                        collections is [var first, ..] ? $"{started.CommandName} on {first}" : "commit",
                        IsInTransaction && !started.Command.Contains("startTransaction")));
                    Collections.UnionWith(collections);
                    return;
                }

                stopped.TrySetResult();
                next = resumed.Task;
            }

            next.Wait();
        }
    }

    /// <summary>A transaction that has met another will meet it again for as long as that one is held.</summary>
    private void NoteConflict(CommandFailedEvent failed)
    {
        if (Refusal.Of(failed.Failure) is { IsWriteConflict: true })
        {
            lock (gate)
            {
                stopped.TrySetResult();
            }
        }
    }
}
