using System.Diagnostics;
using System.Runtime;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>Feeds one case its requests: a read's in rotation, a write's once each, made outside the timing.</summary>
internal sealed class CaseRunner : IDisposable
{
    /// <summary>The runtime promotes hot methods after a pause of 100 ms, and in two steps.</summary>
    private static readonly TimeSpan JitQuiet = TimeSpan.FromMilliseconds(250);

    private readonly Fixture fixture;
    private readonly Case item;
    private readonly Handler handler;
    private readonly IWrite? write;
    private readonly object[] reads;
    private readonly Queue<object> writes = new();
    private readonly DesignSession session;
    private readonly CancellationToken token;
    private SeededDatabase database;
    private int nextRead;
    private int sentInIteration;
    private Task? last;

    private CaseRunner(Fixture fixture, Case item, SeededDatabase database, TimeSpan timeout, CancellationToken token)
    {
        (this.fixture, this.item, this.database, this.token) = (fixture, item, database, token);
        handler = item.Handler;
        write = item.Operation as IWrite;
        reads = (item.Operation as IRead)?.RequestsFor(fixture.Workload.Source, item.Parameters) ?? [];
        session = new DesignSession(fixture.Server, item.Design, database.Name, timeout, token);
    }

    /// <summary>How many requests go by before they repeat; 1 for writes, which never do.</summary>
    public int Rotation => Math.Max(1, reads.Length);

    /// <summary>How long each iteration waits, untimed, for fresh data.</summary>
    public TimeSpan ReseedTime => write?.ReseedEachIteration == true ? database.SeedTime : TimeSpan.Zero;

    /// <summary>Why the last request failed, if it did.</summary>
    public Exception? Failure => session.Overrun ?? last?.Exception?.InnerException;

    public static async Task<CaseRunner> OpenAsync(
        Fixture fixture,
        Case item,
        TimeSpan timeout,
        CancellationToken token) => new(fixture, item, await fixture.ForCaseAsync(item, token), timeout, token);

    public Task NextAsync()
    {
        session.StartRequest();
        sentInIteration++;
        return last = handler.Run(session.Database, write is null ? NextRead() : NextWrite());
    }

    public async Task StartIterationAsync()
    {
        if (write?.ReseedEachIteration == true && database.Writes > 0)
        {
            await fixture.DropWrittenAsync(item.Design, write.Name);
            database = await fixture.ForCaseAsync(item, token);
            session.Use(database.Name);
            writes.Clear();
        }

        await ReadyWritesAsync(handler.Prepare is null ? Math.Max(1, sentInIteration) : 1);
        sentInIteration = 0;
        if (fixture.Server.Info.SharedTier)
        {
            await Task.Delay(SharedTier.Pause, token);
        }
    }

    public void EndIteration() => session.EndRequests();

    /// <summary>Sends requests until the JIT has settled or time is up, and returns how long a late one took.</summary>
    public async Task<TimeSpan> WarmUpAsync(TimeSpan atMost)
    {
        var clock = Stopwatch.StartNew();
        var (compiled, lastCompiled) = (JitInfo.GetCompiledMethodCount(), TimeSpan.Zero);
        var times = new List<double>();
        do
        {
            await ReadyWritesAsync(1);
            var started = clock.Elapsed;
            await NextAsync();
            times.Add((clock.Elapsed - started).Ticks);

            // A trickle of methods, as from timers and the driver's monitor, never quite stops.
            if (JitInfo.GetCompiledMethodCount() > compiled + 20)
            {
                (compiled, lastCompiled) = (JitInfo.GetCompiledMethodCount(), clock.Elapsed);
            }
        } while (clock.Elapsed < atMost && clock.Elapsed - lastCompiled < JitQuiet);

        EndIteration();
        sentInIteration = 0;
        return TimeSpan.FromTicks((long)Averages.Median(times.Skip(times.Count / 2)));
    }

    /// <summary>
    /// Starts the rotation again, so that every design is timed on the same requests in the same order.
    /// </summary>
    public void Rewind(int requestsPerIteration) => (nextRead, sentInIteration) = (0, requestsPerIteration);

    /// <summary>The bytes that the whole process allocates for a request, over the first of the rotation.</summary>
    public long CountAllocations(int requests)
    {
        Rewind(requests);
        var before = GC.GetTotalAllocatedBytes(precise: true);
        for (var i = 0; i < requests; i++)
        {
            NextAsync().GetAwaiter().GetResult();
        }

        EndIteration();
        return (GC.GetTotalAllocatedBytes(precise: true) - before) / requests;
    }

    public void Dispose() => session.Dispose();

    private object NextRead()
    {
        var request = reads[nextRead];
        nextRead = (nextRead + 1) % reads.Length;
        return request;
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
            writes.Enqueue(request);
        }
    }
}
