using BenchmarkDotNet.Jobs;

namespace SchemaBench.Measuring;

/// <summary>How a case's time is spent: how many iterations, of how many requests.</summary>
internal sealed record TimeBudget(int Requests, int Warmups, int Iterations, bool NeedsPreparing = false)
{
    /// <summary>A request slower than this is the server's time almost entirely, and the JIT doesn't matter.</summary>
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(150);

    /// <summary>
    /// Warms the case up, unless it is slow, and sizes its iterations by how long a request then takes.
    /// </summary>
    public static async Task<TimeBudget> PilotAsync(StudyRun run, Case item)
    {
        var scale = run.Workload.Settings.Scale;
        using var runner = await CaseRunner.OpenAsync(run.Fixture, item, run.Timeout, run.Token);
        var request = run.Correct[item].RequestTime;
        var prepared = item.Handler.Prepare is not null;
        if (request < Slow && !prepared && !run.Server.Info.SharedTier)
        {
            request = await runner.WarmUpAsync(TimeSpan.FromSeconds(scale == Scale.Smoke ? 0.15 : 3));
        }

        var budget = For(scale, request, runner.Rotation, runner.ReseedTime + run.Correct[item].PrepareTime);
        return prepared ? budget with { Requests = 1, NeedsPreparing = true } : budget;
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

        return sized;
    }
}
