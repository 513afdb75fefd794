using System.Diagnostics;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A first look at an operation in a design.</summary>
/// <param name="Ns">About how long a request takes; infinite if it failed.</param>
/// <param name="Requests">What a few requests sent, with their plans.</param>
/// <param name="Failure">Why there is no figure, as a sentence.</param>
internal sealed record Probe(double Ns, IReadOnlyList<RequestWork> Requests, string? Failure = null)
{
    /// <summary>How the joins that the plans leave out read their collections.</summary>
    public IReadOnlyList<JoinResult> Joins { get; init; } = [];

    /// <summary>Keys and documents for a request, in which a key counts as 0.4, as in mindexer.</summary>
    public double Work => Requests.Select(request => request.Work)
        .Average(work => (0.4 * work.KeysExamined ?? 0) + (work.DocsExamined ?? 0) + Joins.Sum(j => j.DocsScanned))
        ?? double.MaxValue;

    /// <summary>
    /// Whether it examines a tenth less than the other, or needs fewer sorts. Where joins go uncounted through other
    /// indexes, it may, and only time can tell.
    /// </summary>
    public bool Spares(Probe other) =>
        Work <= 0.9 * other.Work
        || Sorts < other.Sorts
        || Joins.Any(join => join.Indexes is null
            || join.Indexes.Except(other.Joins.SelectMany(each => each.Indexes ?? [])).Any());

    private int Sorts => Plans.Count(plan => plan.BlockingSort);

    /// <summary>A join's plan names its index but not its collection, so two of the same name count as one.</summary>
    public bool Uses(IndexSpec index) =>
        Plans.Any(plan => plan.Indexes.Contains(index.Name))
        || Joins.Any(join => join.Collection == index.Collection
            && (join.Indexes?.Contains(index.Name) ?? join.CollectionScans is null or 0));

    public IEnumerable<Plan> Plans => Requests.SelectMany(request => request.Plans);
}

/// <summary>Counts the work of a few requests and times them roughly, once for each form of an operation.</summary>
internal sealed class Prober(Lab lab)
{
    private const int MostRequests = 5;
    private const int MostRounds = 9;
    private static readonly TimeSpan Counting = TimeSpan.FromSeconds(0.6);
    private static readonly TimeSpan Timing = TimeSpan.FromSeconds(0.12);

    private readonly Dictionary<string, Probe> known = [];
    private readonly Dictionary<string, int> sizes = [];

    /// <summary>How many requests stand for the operation. The starting design's speed decides it for all.</summary>
    public int SizeOf(string operation) => sizes.GetValueOrDefault(operation, MostRequests);

    /// <param name="design">The design.</param>
    /// <param name="operation">Its name.</param>
    /// <param name="rivalNs">A request that takes several times as long is given up.</param>
    public async Task<Probe> OfAsync(DesignSpec design, string operation, double rivalNs = double.PositiveInfinity)
    {
        var key = design.KeyOf(operation);
        if (known.TryGetValue(key, out var probe))
        {
            return probe;
        }

        var limit = TimeSpan.FromSeconds(Math.Min(lab.Run.Timeout.TotalSeconds, 0.5 + (4 * rivalNs / 1e9)));
        try
        {
            return known[key] = await MeasureAsync(design, operation, limit);
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            var (_, message) = await FaultJudge.JudgeAsync(error, lab.Run.Server, lab.Run.Token);
            return error is TimeoutException
                ? new(double.PositiveInfinity, [], $"A request took over {Units.Time(limit.TotalNanoseconds)}.")
                : known[key] = new(double.PositiveInfinity, [], message);
        }
    }

    public static async Task<double> TimeAsync(DesignSession session, Handler handler, object request)
    {
        handler.Plan?.Invoke(request);
        var started = Stopwatch.GetTimestamp();
        await session.AskAsync(handler, request);
        return Stopwatch.GetElapsedTime(started).TotalNanoseconds;
    }

    private async Task<Probe> MeasureAsync(DesignSpec design, string operation, TimeSpan limit)
    {
        var (run, isWrite, runnable) = (lab.Run, lab.IsWrite(operation), lab.Runnable(design));
        var database = await lab.DatabaseAsync(design, isWrite ? 1 : 0);
        var (recorder, handler) = (run.NewRecorder(database), runnable.Handlers[operation]);
        using var session = new DesignSession(run.Server, runnable, database.Name, limit, run.Token, recorder.Attach);
        var (work, first, clock) = (new List<RequestWork>(), new List<double>(), Stopwatch.StartNew());
        foreach (var request in lab.Requests(operation, SizeOf(operation)))
        {
            work.Add(await recorder.RecordAsync(
                async () => first.Add(await TimeAsync(session, handler, request)), isWrite));
            if (!sizes.ContainsKey(operation) && clock.Elapsed > (work.Count == 1 ? 4 * Counting : Counting))
            {
                break;
            }
        }

        sizes.TryAdd(operation, work.Count);

        // The first round also connects, plans and is recorded, which only a slow read can ignore.
        List<List<double>> rounds = !isWrite && first.Sum() > 2 * Timing.TotalNanoseconds ? [first] : [];
        while (rounds.Count < MostRounds && rounds.Sum(round => round.Sum()) < Timing.TotalNanoseconds)
        {
            rounds.Add([]);
            foreach (var request in lab.Requests(operation, work.Count))
            {
                rounds[^1].Add(await TimeAsync(session, handler, request));
            }
        }

        return new(work.Select((_, i) => Averages.Median(rounds.Select(round => round[i]))).Average(), work)
        {
            Joins = await new JoinMeter(run, database).MeasureAsync(work),
        };
    }
}
