using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// A design's client on one database. A request that runs past the timeout is stopped on the server.
/// </summary>
internal sealed class DesignSession : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a request that was stopped on the server may take to return.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly Server server;
    private readonly Connection connection;
    private readonly bool ownsConnection;
    private readonly TimeSpan timeout;
    private readonly CancellationToken token;
    private readonly Timer watch;
    private readonly Lock gate = new();
    private long deadline = long.MaxValue;
    private Task killing = Task.CompletedTask;
    private volatile string? whyNotStopped;

    public DesignSession(
        Server server,
        Design design,
        string database,
        TimeSpan timeout,
        CancellationToken token,
        Action<MongoClientSettings>? configure = null)
        : this(server, new(server.Uri, design.ConfigureClient + configure, hasAnswered: true), database, timeout, token)
        => ownsConnection = true;

    /// <summary>On a client that its owner closes.</summary>
    public DesignSession(
        Server server, Connection connection, string database, TimeSpan timeout, CancellationToken token)
    {
        (this.server, this.connection, this.timeout, this.token) = (server, connection, timeout, token);
        Database = connection.Client.GetDatabase(database);
        watch = new Timer(_ => Watch(), null, Tick, Tick);
    }

    public IMongoDatabase Database { get; private set; }

    /// <summary>Set once a request has run past the timeout.</summary>
    public TimeoutException? Overrun { get; private set; }

    private string PastTimeout => $"A request ran past the --timeout of {Units.Time(timeout.TotalNanoseconds)}";

    public void Use(string database) => Database = connection.Client.GetDatabase(database);

    /// <summary>Starts the clock for a request. It allocates nothing, so timed code may call it.</summary>
    public void StartRequest()
    {
        token.ThrowIfCancellationRequested();
        if (Overrun is not null)
        {
            throw Overrun;
        }

        Volatile.Write(ref deadline, Environment.TickCount64 + (long)timeout.TotalMilliseconds);
    }

    public void EndRequests() => Volatile.Write(ref deadline, long.MaxValue);

    /// <summary>Runs one untimed request, and returns its answer if it is a read.</summary>
    public async Task<object?> AskAsync(Handler handler, object request)
    {
        StartRequest();
        try
        {
            // Away from the caller's scheduler, on which a design that waits for its own tasks would hang.
            var answer = await Task.Run(() => handler.AskAsync(Database, request)).WaitAsync(timeout + Grace, token);
            return Overrun is null ? answer : throw Overrun;
        }
        catch (TimeoutException) when (Overrun is not null && whyNotStopped is not null)
        {
            throw Overrun = new TimeoutException($"{PastTimeout}, and may still be running: {whyNotStopped}");
        }
        catch (Exception) when (Overrun is not null)
        {
            throw Overrun;
        }
        finally
        {
            EndRequests();
            await PendingKill();
        }
    }

    /// <summary>Runs a find or an aggregation of the tool's own.</summary>
    public async Task<BsonArray> RowsAsync(MongoCommand read)
    {
        var handler = new Handler(
            (database, _) => CommandSender.SendAsync(database, read), task => ((Task<BsonValue>)task).Result);
        return (BsonArray)(await AskAsync(handler, read))!;
    }

    /// <summary>A read's answer as it is compared.</summary>
    public async Task<BsonValue> AnswerAsync(Handler handler, object request) =>
        handler.ToCompare(await AskAsync(handler, request));

    public Task PrepareAsync(Handler handler, object request) =>
        handler.Prepare is { } prepare ? AskAsync(new Handler(prepare), request) : Task.CompletedTask;

    public void Dispose()
    {
        watch.Dispose();
        EndRequests();
        PendingKill().Wait();
        if (ownsConnection)
        {
            connection.Dispose();
        }
    }

    private void Watch()
    {
        lock (gate)
        {
            var until = Volatile.Read(ref deadline);
            if (Environment.TickCount64 > until)
            {
                Overrun ??= new TimeoutException($"{PastTimeout} and was stopped.");
            }

            var mustStop = until != long.MaxValue && (Overrun is not null || token.IsCancellationRequested);
            if (mustStop && killing.IsCompleted)
            {
                killing = Task.Run(KillAsync);
            }
        }
    }

    /// <summary>
    /// A kill stops whatever runs in the database. So it has to be over before the caller sends anything else there.
    /// </summary>
    private Task PendingKill()
    {
        lock (gate)
        {
            return Task.WhenAny(killing, Task.Delay(killing.IsCompleted ? TimeSpan.Zero : Grace));
        }
    }

    private async Task KillAsync()
    {
        try
        {
            await server.KillOperationsAsync(Database.DatabaseNamespace.DatabaseName);
            whyNotStopped = null;
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            // The request then ends with the connection or the database.
            whyNotStopped = Secrets.Hide(error.Message);
        }
    }
}
