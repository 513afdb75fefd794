using BenchmarkDotNet.Jobs;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>How BenchmarkDotNet runs a case: how many iterations, of how many requests.</summary>
internal sealed record TimeBudget(int Requests, int Warmups, int Iterations, bool NeedsPreparing = false)
{
    /// <summary>A request slower than this needs no iteration for warming up.</summary>
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(150);

    /// <summary>About how long allocations are counted, for a case that has taken its turns.</summary>
    private static readonly TimeSpan Counting = TimeSpan.FromMilliseconds(30);

    /// <summary>Set where the case has taken its turns, so that only its allocations are left to count.</summary>
    public TimeResult? Turns { get; init; }

    /// <summary>Otherwise, why it took none.</summary>
    public string? SeparateBecause { get; init; }

    public static TimeBudget AfterTurns(StudyRun run, Case item, TimeResult time)
    {
        var rotation = (item.Operation as IRead)?.RequestsFor(run.Workload.Source, item.Parameters).Length ?? 1;
        var fitting = new TurnShape(rotation, time.MedianNs).RequestsIn(Counting.TotalNanoseconds);
        var requests = item.Handler.Prepare is null ? Math.Max(1, fitting / rotation * rotation) : 1;
        return new TimeBudget(requests, 0, time.SamplesNs.Count) { Turns = time };
    }

    /// <summary>
    /// Warms the case up, unless it is slow, and sizes its iterations by how long a request then takes.
    /// </summary>
    public static async Task<TimeBudget> PilotAsync(StudyRun run, Case item, SharedClients clients)
    {
        var scale = run.Workload.Settings.Scale;
        using var runner = await CaseRunner.OpenAsync(run, item, clients);
        if (!run.Server.Info.SharedTier)
        {
            await WarmUp.RunAsync([runner], TurnPlan.For(scale).WarmUp);
        }

        var (rotation, request, prepare, reseed) = runner.Shape;
        var setUp = TimeSpan.FromMicroseconds((prepare + (reseed ?? 0)) / 1000);
        var budget = For(scale, TimeSpan.FromMicroseconds(request / 1000), Math.Max(1, rotation), setUp);
        return item.Handler.Prepare is null ? budget : budget with { Requests = 1, NeedsPreparing = true };
    }

    public static TimeBudget For(Scale scale, TimeSpan request, int rotation, TimeSpan setUp)
    {
        var (iterationSeconds, most, caseSeconds) = scale switch
        {
            Scale.Smoke => (0.015, 7, 0.3),
            Scale.Small => (0.06, 15, 2.0),
            _ => (0.2, 20, 15.0),
        };
        var seconds = Math.Max(request.TotalSeconds, 1e-7);
        var requests = (int)Math.Clamp(Math.Round(iterationSeconds / seconds), 1, 100_000);

        // Whole rotations make every sample, and the count of allocations, cover the same requests.
        if (rotation * seconds <= caseSeconds / 7)
        {
            requests = Math.Max(1, requests / rotation) * rotation;
        }

        var fewest = seconds > 5 ? 3 : 5;
        var iterations = (int)Math.Clamp(caseSeconds / ((requests * seconds) + (setUp.TotalSeconds / 4)), fewest, most);
        return new TimeBudget(requests, request < Slow ? 1 : 0, iterations);
    }

    /// <summary>Fills in what the user's own flags left open.</summary>
    public Job ApplyTo(Job job, BenchmarkFlags flags)
    {
        var sized = job.UnfreezeCopy();
        sized.Meta.Baseline = job.Meta.Baseline;
        if (NeedsPreparing || !flags.Sets("invocationCount", "iterationTime", "runOncePerIteration", "unrollFactor"))
        {
            sized.Run.InvocationCount =
                job.Run.RunStrategy == BenchmarkDotNet.Engines.RunStrategy.ColdStart ? 1 : Requests;
            sized.Run.UnrollFactor = 1;
        }

        if (!job.HasValue(RunMode.WarmupCountCharacteristic) && !flags.Sets("minWarmupCount", "maxWarmupCount"))
        {
            sized.Run.WarmupCount = Warmups;
        }

        if (!job.HasValue(RunMode.IterationCountCharacteristic)
            && !flags.Sets("minIterationCount", "maxIterationCount", "job"))
        {
            sized.Run.IterationCount = Iterations;
        }

        return Turns is null ? sized : sized.WithEngineFactory(new TurnEngine.Factory(Turns));
    }
}
