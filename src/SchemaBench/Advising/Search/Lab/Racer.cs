using System.Diagnostics;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>Times operations: roughly at first, and with more care the closer a decision is.</summary>
internal sealed class Racer(Lab lab, WorkCounter counter)
{
    /// <summary>A gain counts when all of its interval is above this.</summary>
    public const double LeastGain = 1.1;

    /// <summary>Two first looks at the same design can be about this far apart.</summary>
    private const double Noise = 1.6;

    private const double FirstLookNs = 120e6;
    private const int MostRounds = 9;
    private const int FewestLaps = 4;
    private const int MostLaps = 12;
    private const int FewestWrites = 12;
    private const int MostWrites = 300;
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(1.5);

    private readonly Dictionary<string, double?> firstLooks = [];
    private readonly Dictionary<(string Old, string New), TimeRatio> races = [];

    public static async Task<double> TimeAsync(DesignSession session, Handler handler, object request)
    {
        handler.Plan?.Invoke(request);
        var started = Stopwatch.GetTimestamp();
        await session.AskAsync(handler, request);
        return Stopwatch.GetElapsedTime(started).TotalNanoseconds;
    }

    /// <summary>About how many nanoseconds a request takes. Null if the operation fails.</summary>
    /// <param name="design">The design.</param>
    /// <param name="operation">Its name.</param>
    /// <param name="rivalNs">A request that takes several times as long is given up.</param>
    public async Task<double?> FirstLookAsync(
        DesignSpec design, string operation, double rivalNs = double.PositiveInfinity)
    {
        var work = await counter.OfAsync(design, operation, rivalNs);
        var key = design.KeyOf(operation);
        if (work.Failure is null && !firstLooks.ContainsKey(key))
        {
            firstLooks[key] = null;
            await lab.FailureOfAsync(async () => firstLooks[key] = lab.IsWrite(operation)
                ? await LookAtWriteAsync(design, operation)
                : await LookAtReadAsync(design, operation, work));
        }

        return firstLooks.GetValueOrDefault(key);
    }

    /// <summary>The old time over the new one, raced until it is clear of a bar. Null if either fails.</summary>
    public Task<TimeRatio?> GainAsync(DesignSpec old, DesignSpec now, string operation, double bar) =>
        GainAsync(old, now, operation, gain => gain.Low > bar || gain.High < bar);

    /// <summary>The same, raced until the interval is narrow enough for the caller, or until time is up.</summary>
    public async Task<TimeRatio?> GainAsync(
        DesignSpec old, DesignSpec now, string operation, Func<TimeRatio, bool> isSettled)
    {
        if (await FirstLookAsync(old, operation) is not { } before
            || await FirstLookAsync(now, operation, before) is not { } after)
        {
            return null;
        }

        var rough = TimeRatio.Around(before / after, Math.Log(Noise));
        if (isSettled(rough) && await IsBorneOutAsync(rough, old, now, operation))
        {
            return rough;
        }

        var key = (old.KeyOf(operation), now.KeyOf(operation));
        if (!races.TryGetValue(key, out var gain) || !isSettled(gain))
        {
            await lab.FailureOfAsync(async () => gain = lab.IsWrite(operation)
                ? await RaceWritesAsync([old, now], operation, isSettled)
                : await RaceReadsAsync([old, now], operation, isSettled));
        }

        return gain is null ? null : races[key] = gain;
    }

    /// <summary>Whether the new design plainly does, so that no noise may pass it off as about as fast.</summary>
    public async Task<bool> DoesMoreWorkAsync(DesignSpec old, DesignSpec now, string operation) =>
        (await counter.OfAsync(now, operation)).Cost
        > (Noise * (await counter.OfAsync(old, operation)).Cost) + MeanWork.DocumentsPerRoundTrip;

    /// <summary>First looks are taken at different times, so a gap that the work lacks may be the machine's.</summary>
    private async Task<bool> IsBorneOutAsync(TimeRatio rough, DesignSpec old, DesignSpec now, string operation)
    {
        var before = (await counter.OfAsync(old, operation)).Cost;
        var after = (await counter.OfAsync(now, operation)).Cost;
        return rough switch
        {
            { Low: > 1 } => before > Noise * after,
            { High: < 1 } => after > Noise * before,
            _ => !await DoesMoreWorkAsync(old, now, operation),
        };
    }

    private async Task<double> LookAtReadAsync(DesignSpec design, string read, CountedWork work)
    {
        // The recorded requests also connected and planned, which only a slow read can ignore.
        var recorded = work.Requests.Select(each => each.Counted.Ns).ToList();
        List<List<double>> rounds = recorded.Sum() > 2 * FirstLookNs ? [recorded] : [];
        var (sample, runnable) = (await counter.SampleAsync(read), lab.Runnable(design));
        using var session = lab.Run.Open(runnable, await lab.DatabaseAsync(design, Copy.Frozen));
        while (rounds.Count < MostRounds && rounds.Sum(round => round.Sum()) < FirstLookNs)
        {
            rounds.Add([]);
            foreach (var (number, _) in sample)
            {
                rounds[^1].Add(await TimeAsync(session, runnable.Handlers[read], lab.Requests(read)[number]));
            }
        }

        return sample.Select((each, i) => each.Share * Averages.Median(rounds.Select(round => round[i]))).Sum();
    }

    private async Task<double?> LookAtWriteAsync(DesignSpec design, string write)
    {
        var runnable = lab.Runnable(design);
        using var session = lab.Run.Open(runnable, await lab.DatabaseAsync(design, Copy.Written));
        var times = new List<double>();
        for (var sent = 0; sent < FewestWrites && (times.Count < 3 || times.Sum() < FirstLookNs); sent++)
        {
            await lab.FailureOfAsync(
                async () => times.Add(await TimeAsync(session, runnable.Handlers[write], lab.NextRequest(write))));
        }

        return times.Count > 0 ? Averages.Median(times) : null;
    }

    /// <summary>The two may share a database, whose indexes change between their turns.</summary>
    private async Task<TimeRatio> RaceReadsAsync(DesignSpec[] designs, string read, Func<TimeRatio, bool> isSettled)
    {
        var sample = await counter.SampleAsync(read);
        var runnable = designs.Select(lab.Runnable).ToList();
        using var session = lab.Run.Open(runnable[0], await lab.DatabaseAsync(designs[0], Copy.Frozen));
        var (gains, clock) = (new List<double>(), Stopwatch.StartNew());
        TimeRatio Mean() => TimeRatio.Around(Math.Exp(gains.Average()), Confidence.MarginOfMean(gains));

        foreach (var order in TurnOrder.For(2).Take(MostLaps))
        {
            var times = new double[2];
            foreach (var side in order)
            {
                session.Use((await lab.DatabaseAsync(designs[side], Copy.Frozen)).Name);
                foreach (var (number, share) in sample)
                {
                    times[side] +=
                        share * await BestTimeAsync(session, runnable[side].Handlers[read], lab.Requests(read)[number]);
                }
            }

            gains.Add(Math.Log(times[0] / times[1]));
            if (gains.Count >= FewestLaps && (clock.Elapsed > 2 * Longest || isSettled(Mean())))
            {
                break;
            }
        }

        return Mean();
    }

    /// <summary>The least of three times, or the one time of a request that takes 10 ms or more.</summary>
    public static async Task<double> BestTimeAsync(DesignSession session, Handler handler, object request)
    {
        var best = await TimeAsync(session, handler, request);
        for (var repeat = 1; repeat < 3 && best < 10e6; repeat++)
        {
            best = Math.Min(best, await TimeAsync(session, handler, request));
        }

        return best;
    }

    /// <summary>A request that either side refuses is left out. Null if too few are left.</summary>
    private async Task<TimeRatio?> RaceWritesAsync(DesignSpec[] designs, string write, Func<TimeRatio, bool> isSettled)
    {
        var runnable = designs.Select(lab.Runnable).ToList();
        var databases = new[]
        {
            await lab.DatabaseAsync(designs[0], Copy.Written), await lab.DatabaseAsync(designs[1], Copy.Rival),
        };
        using var session = lab.Run.Open(runnable[0], databases[0]);
        var (times, clock) = (new PairedTimes(rotation: 0), Stopwatch.StartNew());
        foreach (var order in TurnOrder.For(2).Take(MostWrites))
        {
            var (round, request) = (new double[2], lab.NextRequest(write));
            foreach (var side in order)
            {
                session.Use(databases[side].Name);
                await lab.FailureOfAsync(
                    async () => round[side] = await TimeAsync(session, runnable[side].Handlers[write], request));
            }

            if (!round.Contains(0))
            {
                times.Add(round);
            }

            var mayStop = times.Count > 0 && times.Count % FewestWrites == 0;
            if (mayStop && (clock.Elapsed > Longest || isSettled(times.Estimate().Ratio(0, 1))))
            {
                break;
            }
        }

        return times.Count >= FewestWrites ? times.Estimate().Ratio(0, 1) : null;
    }
}
