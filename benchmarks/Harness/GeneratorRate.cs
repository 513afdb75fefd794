using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>The load generator by itself, with an operation that does nothing.</summary>
internal static class GeneratorRate
{
    public static async Task RunAsync()
    {
        static LoadedOperation Idle(int seconds) =>
            new(
                "none",
                "nothing",
                _ => Task.CompletedTask,
                LoadPlan.DefaultWorkers,
                new Schedule([20_000], TimeSpan.FromSeconds(seconds)));

        var driver = new LoadDriver(Progress.Silent, default);
        await driver.RunAsync("", [Idle(2)]);
        var running = driver.RunAsync("", [Idle(30)]);
        var memory = new List<string>();
        while (await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(5.5))) != running)
        {
            memory.Add(Units.Bytes(Environment.WorkingSet));
        }

        var load = (await running)[0];
        static string Spread(Percentiles? times) =>
            $"p50 {Units.Milliseconds(times?.P50)}, p99 {Units.Milliseconds(times?.P99)}, "
            + $"max {Units.Milliseconds(times?.Max)}";
        HarnessBenchmarks.Print(
            ["figure", "value"],
            [
                [
                    "requests a second",
                    $"{Units.Count(load.AchievedPerSecond)} of {Units.Count(load.RequestedPerSecond)}; "
                        + $"{load.NotSent} not sent",
                ],
                ["scheduling delay", Spread(load.SchedulingDelayMs)],
                ["latency", Spread(load.LatencyMs)],
                ["memory over time", string.Join(", ", memory)],
            ]);
    }
}
