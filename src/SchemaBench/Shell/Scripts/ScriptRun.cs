using System.Diagnostics;
using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>
/// One request of a script, and its only way to the server. Without a <see cref="Route"/>, its commands are noted
/// in <see cref="Planned"/> instead of being sent.
/// </summary>
/// <param name="collections">All that it may reach.</param>
/// <param name="parameters">Its <c>params</c>.</param>
/// <param name="now">What its clock shows, in milliseconds since 1970.</param>
/// <param name="seed">Of its random numbers.</param>
internal sealed class ScriptRun(IReadOnlyList<string> collections, BsonDocument parameters, long now, long seed)
    : IDisposable
{
    private readonly List<IAsyncCursor<BsonDocument>> cursors = [];
    private readonly List<IClientSessionHandle> sessions = [];

    public IReadOnlyList<string> Collections => collections;

    public BsonDocument Parameters => parameters;

    public long Now => now;

    public SeededRandom Random => field ??= new(0, seed);

    public Route? Route { get; init; }

    public NewIds Ids { get; init; } = new("", 0);

    /// <summary>Each is what one round trip carries: a command, or a bulk write's statements of one kind.</summary>
    public List<MongoCommand[]> Planned { get; } = [];

    /// <summary>Whether a write found or added a document.</summary>
    public bool Matched { get; private set; }

    /// <summary>How many writes it has sent outside any transaction.</summary>
    public int LastingWrites { get; private set; }

    /// <summary>The last read that was taken whole, with its rows.</summary>
    public (MongoCommand Command, BsonValue Rows)? LastRead { get; set; }

    /// <summary>How long it has waited for the driver and the server.</summary>
    public TimeSpan Waited { get; private set; }

    public bool IsWaiting { get; private set; }

    private Route Server => Route ?? throw new ResultNeededException();

    /// <summary>Null where it was only planned.</summary>
    public BsonValue? Send(MongoCommand[] batch, IClientSessionHandle? session)
    {
        if (Route is null)
        {
            Planned.Add(batch);
            return null;
        }

        var route = Server with { Session = session };
        LastingWrites += batch[0].Writes && !route.IsInTransaction ? 1 : 0;
        var reply = Wait(() => CommandSender.SendAsync(route, batch));
        Matched |= batch[0].Writes && (reply as BsonDocument)?.MatchedNothing() != true;
        LastRead = batch[0].Writes ? null : (batch[0], reply);
        return reply;
    }

    /// <summary>Gives a function that fetches the next batch of rows, or null after the last.</summary>
    public Func<IEnumerable<BsonDocument>?> Open(MongoCommand read, IClientSessionHandle? session)
    {
        var cursor = Wait(() => CommandSender.OpenAsync(Server with { Session = session }, read));
        cursors.Add(cursor);
        return () => Wait(() => cursor.MoveNextAsync()) ? cursor.Current : null;
    }

    /// <summary>The session lasts until the request ends.</summary>
    public IClientSessionHandle StartSession(ClientSessionOptions options)
    {
        sessions.Add(Wait(() => Server.Database.Client.StartSessionAsync(options)));
        return sessions[^1];
    }

    /// <summary>
    /// Closes the cursors that the script didn't read to their end, rolls back its open transactions and ends its
    /// sessions. The watch calls it from another thread for a script that is stuck.
    /// </summary>
    public void Dispose()
    {
        var started = Stopwatch.GetTimestamp();
        lock (cursors)
        {
            cursors.ForEach(cursor => cursor.Dispose());
            cursors.Clear();
            sessions.ForEach(session => session.Dispose());
            sessions.Clear();
        }

        Waited += Stopwatch.GetElapsedTime(started);
    }

    /// <summary>For what is no command, such as a commit. Its time isn't the interpreter's.</summary>
    public void Wait(Func<Task> send) => Wait(async () =>
    {
        await send();
        return true;
    });

    private T Wait<T>(Func<Task<T>> send)
    {
        var started = Stopwatch.GetTimestamp();
        IsWaiting = true;
        try
        {
            return send().GetAwaiter().GetResult();
        }
        finally
        {
            (Waited, IsWaiting) = (Waited + Stopwatch.GetElapsedTime(started), false);
        }
    }
}
