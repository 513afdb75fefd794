using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>One design under load: it sends the requests, notes the writes, and stops if the server is lost.</summary>
internal sealed class LoadTarget : IDisposable
{
    private readonly StudyRun run;
    private readonly SeededDatabase database;
    private readonly CancellationTokenSource stop;
    private readonly SemaphoreSlim freeWriters;
    private readonly List<(IWrite Write, long Number, bool IsIdle)> acknowledged = [];
    private int writing;
    private OutageException? outage;
    private Task probe = Task.CompletedTask;

    public LoadTarget(StudyRun run, Design design, SeededDatabase database, int connections, int writers = 1)
    {
        (this.run, Design, this.database) = (run, design, database);
        freeWriters = new(writers);
        stop = CancellationTokenSource.CreateLinkedTokenSource(run.Token);

        // The pool must not be the limit, unless its size is the design's own choice.
        var usual = new MongoClientSettings().MaxConnectionPoolSize;
        Session = run.Open(design, database, settings =>
        {
            if (settings.MaxConnectionPoolSize == usual)
            {
                settings.MaxConnectionPoolSize = Math.Max(usual, connections);
            }

#pragma warning disable CS0618 // Obsolete, and yet the driver fails the 501st request that waits for a connection.
            settings.WaitQueueSize = int.MaxValue;
#pragma warning restore CS0618
        });
    }

    public Design Design { get; }

    public DesignSession Session { get; }

    public CancellationToken Token => stop.Token;

    /// <summary>Whether a write failed, which leaves it unknown whether it was stored.</summary>
    public bool HasDoubtfulWrites { get; private set; }

    /// <summary>Whether writes whose order may matter ran at once, so that their order is unknown.</summary>
    public bool HasOverlappedWrites { get; private set; }

    /// <summary>The acknowledged writes, in the order of their acknowledgement.</summary>
    public List<(IWrite Write, object Request)> Writes() =>
        acknowledged.ConvertAll(done => (done.Write, done.Write.RequestAt(run.Workload.Source, done.Number)));

    /// <summary>The share of a write's requests that matched no document. Only a study file's writes tell.</summary>
    public double IdleShare(IWrite write) =>
        acknowledged.Where(done => done.Write == write).Average(done => (double?)(done.IsIdle ? 1 : 0)) ?? 0;

    /// <summary>
    /// Sends an operation's next request. A read rotates through the requests of all the given cases.
    /// </summary>
    public Func<long, Task> Sender(IReadOnlyList<Case> cases)
    {
        var handler = cases[0].Handler;
        long next = -1;
        if (cases[0].Operation is IWrite write)
        {
            return _ => WriteAsync(write, handler, () => Interlocked.Increment(ref next));
        }

        var requests = cases
            .SelectMany(item => ((IRead)item.Operation).RequestsFor(run.Workload.Source, item.Parameters).Index())
            .OrderBy(request => request.Index)
            .Select(request => request.Item)
            .ToArray();
        Array.ForEach(requests, request => handler.Plan?.Invoke(request));
        return _ => SendAsync(handler, requests[Interlocked.Increment(ref next) % requests.Length]);
    }

    /// <summary>Sends one request, and returns its answer if it is a read.</summary>
    public async Task<object?> SendAsync(Handler handler, object request)
    {
        try
        {
            return await handler.AskAsync(Session.Database, request, isTimed: true).WaitAsync(run.Timeout, Token);
        }
        catch (Exception error) when (error is TimeoutException || Outage.IsCauseOf(error))
        {
            outage ??= Outage.IsCauseOf(error) ? new OutageException(error) : null;
            probe = probe.IsCompleted ? ProbeAsync() : probe;
            throw;
        }
    }

    /// <summary>Call it after each loop. It throws after an outage too, whose errors are not the design's.</summary>
    public async Task ThrowIfStoppedAsync()
    {
        await probe;
        run.Token.ThrowIfCancellationRequested();
        await run.Server.EnsureAliveAsync();
        if (outage is not null)
        {
            throw outage;
        }
    }

    public void Dispose()
    {
        Session.Dispose();
        stop.Dispose();
        freeWriters.Dispose();
    }

    private async Task WriteAsync(IWrite write, Handler handler, Func<long> takeNumber)
    {
        if (!write.Commutes)
        {
            await freeWriters.WaitAsync(Token);
            if (Interlocked.Increment(ref writing) > 1)
            {
                HasOverlappedWrites = true;
            }
        }

        try
        {
            // Numbered only when sent, so that requests which were never sent leave no gap.
            var number = takeNumber();
            var matched = await SendAsync(handler, write.RequestAt(run.Workload.Source, number));
            lock (acknowledged)
            {
                acknowledged.Add((write, number, matched is BsonBoolean { Value: false }));
            }
        }
        catch
        {
            HasDoubtfulWrites = true;
            throw;
        }
        finally
        {
            if (!write.Commutes)
            {
                Interlocked.Decrement(ref writing);
                freeWriters.Release();
            }
        }
    }

    private async Task ProbeAsync()
    {
        try
        {
            await run.Server.EnsureAliveAsync();
            await run.Server.KillOperationsAsync(database.Name, olderThan: run.Timeout);
        }
        catch (ServerException)
        {
            await stop.CancelAsync();
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            // The next failed request asks again.
        }
    }
}
