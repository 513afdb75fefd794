using System.Diagnostics;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>Tells how much faster one design is at an operation, with more care the closer the two are.</summary>
internal sealed class Racer(Lab lab, Prober prober)
{
    /// <summary>A gain counts when all of its interval is above this.</summary>
    public const double LeastGain = 1.1;

    /// <summary>Two first looks at the same design can be about this far apart.</summary>
    private const double Noise = 1.6;

    private const int FewestLaps = 4;
    private const int MostLaps = 12;
    private const int FewestWrites = 12;
    private const int MostWrites = 300;
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(1.5);

    /// <summary>The old design's time over the new one's.</summary>
    public async Task<TimeRatio> GainAsync(DesignSpec old, DesignSpec now, string operation)
    {
        var before = await prober.OfAsync(old, operation);
        var after = await prober.OfAsync(now, operation, before.Ns);
        var rough = TimeRatio.Around(Math.Clamp(before.Ns / after.Ns, 1e-3, 1e6), Math.Log(Noise));

        // First looks are taken at different times, so a gain that the work doesn't bear out may be the machine's.
        var isPlain = rough.High < LeastGain || (rough.Low > LeastGain && before.Work > Noise * after.Work);
        if (double.IsNaN(rough.Ratio) || before.Failure is not null || after.Failure is not null
            || (!lab.IsWrite(operation) && isPlain))
        {
            return rough;
        }

        try
        {
            return await (lab.IsWrite(operation)
                ? WritesAsync([old, now], operation)
                : LapsAsync([old, now], operation));
        }
        catch (MongoException error)
        {
            // As when a write's examples clash with themselves.
            await FaultJudge.JudgeAsync(error, lab.Run.Server, lab.Run.Token);
            return rough;
        }
    }

    /// <summary>The two may share a database, whose indexes change between their turns.</summary>
    private async Task<TimeRatio> LapsAsync(DesignSpec[] designs, string operation)
    {
        var requests = lab.Requests(operation, prober.SizeOf(operation));
        var runnable = designs.Select(lab.Runnable).ToList();
        using var session = lab.Run.Open(runnable[0], await lab.DatabaseAsync(designs[0], 0));
        var (gains, clock) = (new List<double>(), Stopwatch.StartNew());
        foreach (var order in TurnOrder.For(2).Take(MostLaps))
        {
            var times = new double[2];
            foreach (var side in order)
            {
                session.Use((await lab.DatabaseAsync(designs[side], 0)).Name);
                var repeats = (await prober.OfAsync(designs[side], operation)).Ns < 10e6 ? 3 : 1;
                foreach (var request in requests)
                {
                    var own = new List<double>();
                    while (own.Count < repeats)
                    {
                        own.Add(await Prober.TimeAsync(session, runnable[side].Handlers[operation], request));
                    }

                    times[side] += own.Min();
                }
            }

            gains.Add(Math.Log(times[0] / times[1]));
            if (gains.Count >= FewestLaps && (clock.Elapsed > 2 * Longest || IsSettled(Mean(gains))))
            {
                break;
            }
        }

        return Mean(gains);
    }

    private static bool IsSettled(TimeRatio gain) => gain.Low > LeastGain || gain.High < LeastGain;

    private static TimeRatio Mean(List<double> logarithms) =>
        TimeRatio.Around(Math.Exp(logarithms.Average()), Confidence.MarginOfMean(logarithms));

    private async Task<TimeRatio> WritesAsync(DesignSpec[] designs, string operation)
    {
        var runnable = designs.Select(lab.Runnable).ToList();
        var databases = new[] { await lab.DatabaseAsync(designs[0], 1), await lab.DatabaseAsync(designs[1], 2) };
        using var session = lab.Run.Open(runnable[0], databases[0]);
        var (times, clock) = (new PairedTimes(rotation: 0), Stopwatch.StartNew());
        foreach (var order in TurnOrder.For(2)
            .TakeWhile(_ => times.Count < FewestWrites || (times.Count < MostWrites && clock.Elapsed < Longest)))
        {
            var (round, request) = (new double[2], lab.Requests(operation, 1)[0]);
            foreach (var side in order)
            {
                session.Use(databases[side].Name);
                round[side] = await Prober.TimeAsync(session, runnable[side].Handlers[operation], request);
            }

            times.Add(round);
        }

        return times.Estimate().Ratio(0, 1);
    }
}
