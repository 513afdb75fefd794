using System.Diagnostics;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>Feeds one case its requests: a read's in rotation, a write's once each, made outside the timing.</summary>
internal sealed class CaseRunner : ITurnTaker, IDisposable
{
    private readonly Fixture fixture;
    private readonly Handler handler;
    private readonly IWrite? write;
    private readonly object[] reads;
    private readonly Queue<object> writes = new();
    private readonly DesignSession session;
    private readonly CancellationToken token;
    private SeededDatabase database;
    private long nextRead;
    private int sentInIteration;
    private Task? last;

    private CaseRunner(
        Fixture fixture, Case item, SeededDatabase database, DesignSession session, CancellationToken token)
    {
        (this.fixture, Case, this.database, this.session, this.token) = (fixture, item, database, session, token);
        handler = item.Handler;
        write = item.Operation as IWrite;
        reads = (item.Operation as IRead)?.RequestsFor(fixture.Workload.Source, item.Parameters) ?? [];
        Send = NextAsync;
        Array.ForEach(reads, request => handler.Plan?.Invoke(request));

        // Until more is known, a turn of the warm-up is one request.
        Shape = new(reads.Length, RequestNs: 10e6)
        {
            ReseedNs = write?.ReseedEachIteration == true ? database.SeedTime.TotalNanoseconds : null,
        };
    }

    public Case Case { get; }

    public TurnShape Shape { get; set; }

    public long Position => write is null ? nextRead : database.Writes;

    /// <summary>What a turn times: the benchmark class's method, which calls <see cref="NextAsync"/>.</summary>
    public Func<Task> Send { get; set; }

    /// <summary>The bytes that the whole process has allocated during this case's turns.</summary>
    public long Allocated { get; private set; }

    /// <summary>Why the last request failed, if it did.</summary>
    public Exception? Failure => session.Overrun ?? last?.Exception?.InnerException;

    public static async Task<CaseRunner> OpenAsync(
        Fixture fixture, Case item, SharedClients clients, TimeSpan timeout, CancellationToken token)
    {
        var database = await fixture.ForCaseAsync(item, token);
        var session = new DesignSession(fixture.Server, clients.For(item.Design), database.Name, timeout, token);
        return new CaseRunner(fixture, item, database, session, token);
    }

    /// <summary>For a case that has been verified, which showed about how long its requests take.</summary>
    public static async Task<CaseRunner> OpenAsync(StudyRun run, Case item, SharedClients clients)
    {
        var runner = await OpenAsync(run.Fixture, item, clients, run.Timeout, run.Token);
        var (_, request, prepare) = run.Correct[item];
        runner.Shape = runner.Shape with
        {
            RequestNs = Math.Max(1, request.TotalNanoseconds),
            PrepareNs = item.Handler.Prepare is null ? 0 : prepare.TotalNanoseconds,
        };
        return runner;
    }

    public Task NextAsync()
    {
        session.StartRequest();
        sentInIteration++;
        return last = handler.Run(session.Database, write is null ? reads[nextRead++ % reads.Length] : NextWrite());
    }

    public async Task<double[]> TakeAsync(long first, int count)
    {
        try
        {
            await GoToAsync(first);
            var times = new double[count];
            var before = GC.GetTotalAllocatedBytes(precise: true);
            for (var i = 0; i < count; i++)
            {
                await ReadyWritesAsync(handler.Prepare is null ? count - i : 1);
                var started = Stopwatch.GetTimestamp();
                await Send();
                times[i] = Math.Max(1, (Stopwatch.GetTimestamp() - started) * 1e9 / Stopwatch.Frequency);
            }

            Allocated += GC.GetTotalAllocatedBytes(precise: true) - before;
            return session.Overrun is null ? times : throw session.Overrun;
        }
        catch (Exception error)
        {
            throw new TurnFailedException(Case, session.Overrun ?? error);
        }
        finally
        {
            EndIteration();
        }
    }

    public async Task StartIterationAsync()
    {
        await GoToAsync(Shape.ReseedNs is null ? Position : 0);
        await ReadyWritesAsync(handler.Prepare is null ? Math.Max(1, sentInIteration) : 1);
        sentInIteration = 0;
        if (fixture.Server.Info.SharedTier)
        {
            await Task.Delay(SharedTier.Pause, token);
        }
    }

    public void EndIteration() => session.EndRequests();

    /// <summary>
    /// Starts the rotation again, so that every design is timed on the same requests in the same order.
    /// </summary>
    public void Rewind(int requestsPerIteration) => (nextRead, sentInIteration) = (0, requestsPerIteration);

    public void Dispose() => session.Dispose();

    /// <summary>A write builds on those before it, so they are sent first, on fresh data if need be.</summary>
    private async Task GoToAsync(long request)
    {
        nextRead = request;
        if (write is not null && request < database.Writes)
        {
            await fixture.DropWrittenAsync(Case.Design, write.Name);
            database = await fixture.ForCaseAsync(Case, token);
            session.Use(database.Name);
            writes.Clear();
        }

        while (write is not null && database.Writes < request)
        {
            await ReadyWritesAsync(1);
            await NextAsync();
        }
    }

    private object NextWrite()
    {
        var number = database.Writes++;
        return writes.TryDequeue(out var ready) ? ready : write!.RequestAt(fixture.Workload.Source, number);
    }

    private async Task ReadyWritesAsync(int count)
    {
        while (write is not null && writes.Count < count)
        {
            var request = write.RequestAt(fixture.Workload.Source, database.Writes + writes.Count);
            await (last = session.PrepareAsync(handler, request));
            handler.Plan?.Invoke(request);
            writes.Enqueue(request);
        }
    }
}
