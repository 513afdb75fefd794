using System.Diagnostics;
using SchemaBench.Measuring;

namespace SchemaBench.Advising;

/// <summary>Counts the server's work for an operation, once for each form that it takes.</summary>
internal sealed class WorkCounter(Lab lab)
{
    private const int CountedWrites = 5;

    /// <summary>
    /// A survey of a read's requests ends when they have cost so many documents. That is the same in every run, so the
    /// limit in time is only for queries that are slow for their work.
    /// </summary>
    private const double SurveyedCost = 500_000;

    private static readonly TimeSpan Surveying = TimeSpan.FromSeconds(4);

    private readonly Dictionary<string, CountedWork> known = [];
    private readonly Dictionary<(string Key, int Number), CountedRequest> reads = [];
    private readonly Dictionary<(string Data, string Code), List<CountedRequest>> writes = [];
    private readonly Dictionary<string, List<Sample>> samples = [];

    /// <param name="design">The design.</param>
    /// <param name="operation">Its name.</param>
    /// <param name="rivalNs">A request that takes several times as long is given up.</param>
    public async Task<CountedWork> OfAsync(
        DesignSpec design, string operation, double rivalNs = double.PositiveInfinity)
    {
        var key = design.KeyOf(operation);
        if (known.TryGetValue(key, out var work))
        {
            return work;
        }

        var limit = TimeSpan.FromSeconds(Math.Min(lab.Run.Timeout.TotalSeconds, 0.5 + (4 * rivalNs / 1e9)));
        var clock = Stopwatch.StartNew();
        if (await lab.FailureOfAsync(async () => work = await CountAsync(design, operation, limit)) is { } failure)
        {
            work = new([], [], failure);
        }

        // What was given up against a quick rival may get more time later.
        var wasGivenUp = work!.Failure is not null && limit < lab.Run.Timeout && clock.Elapsed >= limit;
        return wasGivenUp ? work : known[key] = work;
    }

    /// <summary>The requests that stand for a read. They are chosen by their work in the starting design.</summary>
    public async Task<List<Sample>> SampleAsync(string read)
    {
        if (!samples.TryGetValue(read, out var sample))
        {
            var surveyed = await SurveyAsync(lab.Start, read);
            samples[read] = sample = Sample.Of(surveyed.ConvertAll(request => request.Cost));
        }

        return sample;
    }

    /// <summary>All of a read's requests in order, or as many as can be afforded.</summary>
    public async Task<List<CountedRequest>> SurveyAsync(DesignSpec design, string read)
    {
        var key = design.KeyOf(read);
        IEnumerable<int> Numbers()
        {
            var (cost, ns) = (0.0, 0.0);
            for (var number = 0; number < lab.Requests(read).Length; number++)
            {
                yield return number;

                // Each request is run and then explained, which takes as long again.
                (cost, ns) = (cost + reads[(key, number)].Cost, ns + (2 * reads[(key, number)].Ns));
                if (cost > SurveyedCost || ns > Surveying.TotalNanoseconds)
                {
                    yield break;
                }
            }
        }

        return await ReadAsync(design, read, Numbers(), lab.Run.Timeout);
    }

    /// <summary>Some of a read's requests, by their numbers.</summary>
    public async Task<List<CountedRequest>> ReadAsync(
        DesignSpec design, string read, IEnumerable<int> numbers, TimeSpan limit)
    {
        var (run, key, runnable) = (lab.Run, design.KeyOf(read), lab.Runnable(design));
        var database = await lab.DatabaseAsync(design, Copy.Frozen);
        var recorder = run.NewRecorder(database);
        using var session = new DesignSession(run.Server, runnable, database.Name, limit, run.Token, recorder.Attach);
        var counted = new List<CountedRequest>();
        foreach (var number in numbers)
        {
            if (!reads.ContainsKey((key, number)))
            {
                var (request, ns) = (lab.Requests(read)[number], 0.0);
                var work = await recorder.RecordAsync(
                    async () => ns = await Racer.TimeAsync(session, runnable.Handlers[read], request));
                reads[(key, number)] = new(work, ns);
            }

            counted.Add(reads[(key, number)]);
        }

        return counted;
    }

    private async Task<CountedWork> CountAsync(DesignSpec design, string operation, TimeSpan limit)
    {
        List<(CountedRequest Counted, double Share)> requests;
        if (lab.IsWrite(operation))
        {
            var counted = await WriteAsync(design, operation);
            requests = counted.ConvertAll(request => (request, 1.0 / counted.Count));
        }
        else
        {
            var sample = await SampleAsync(operation);
            var counted = await ReadAsync(design, operation, sample.Select(each => each.Number), limit);
            requests = [.. counted.Zip(sample, (request, each) => (request, each.Share))];
        }

        var meter = new JoinMeter(lab.Run, await lab.DatabaseAsync(design, Copy.Frozen));
        return new(requests, await meter.MeasureAsync(requests.ConvertAll(each => each.Counted.Work)));
    }

    /// <summary>
    /// A write changes what the next one finds. So it runs only to show its commands, and the same commands are
    /// explained on frozen data for every set of indexes.
    /// </summary>
    private async Task<List<CountedRequest>> WriteAsync(DesignSpec design, string write)
    {
        var key = (design.DataKey(), $"{write} {design.Operations[write]}");
        if (!writes.TryGetValue(key, out var sent))
        {
            writes[key] = sent = await RecordWritesAsync(design, write);
        }

        var recorder = lab.Run.NewRecorder(await lab.DatabaseAsync(design, Copy.Frozen));
        return await Task.Run(() => sent.ConvertAll(each => each with { Work = recorder.Recount(each.Work) }));
    }

    /// <summary>A write may be refused for some documents. It fails only if none of its requests works.</summary>
    private async Task<List<CountedRequest>> RecordWritesAsync(DesignSpec design, string write)
    {
        var (run, runnable) = (lab.Run, lab.Runnable(design));
        var database = await lab.DatabaseAsync(design, Copy.Written);
        var recorder = run.NewRecorder(database);
        using var session = run.Open(runnable, database, recorder.Attach);
        var sent = new List<CountedRequest>();
        async Task RecordAsync()
        {
            var (request, ns) = (lab.NextRequest(write), 0.0);
            var work = await recorder.RecordAsync(
                async () => ns = await Racer.TimeAsync(session, runnable.Handlers[write], request));
            sent.Add(new(work, ns));
        }

        var clock = Stopwatch.StartNew();
        for (var tried = 0; tried < CountedWrites && clock.Elapsed < Surveying; tried++)
        {
            await lab.FailureOfAsync(RecordAsync);
        }

        if (sent.Count == 0)
        {
            await RecordAsync();
        }

        return sent;
    }
}
