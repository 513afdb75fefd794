using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Servers;
using Variant = SchemaBench.Benchmarks.Harness.OrdersStudy.Variant;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>How often the gate cries wolf, and how often it catches a fault. Each run has its own server.</summary>
internal static class GateTrial
{
    public const string SideCommand = "gate-side";
    private const int Rounds = 10;

    public static async Task RunAsync()
    {
        (string Name, Variant Variant, bool Busy)[] trials =
        [
            ("same code", Variant.Same, false),
            ("same code, beside a busy process", Variant.Same, true),
            ("dropped index", Variant.DroppedIndex, false),
            ("added round trip", Variant.AddedRoundTrip, false),
            ("doubled time, same work", Variant.DoubledTime, false),
        ];
        using var folder = DataFolder.Temporary();
        var outcomes = new List<(string Name, Comparison Comparison)>();
        for (var round = 0; round < Rounds; round++)
        {
            // The base is never disturbed, which is the hardest case for a busy new side.
            var old = await MeasureAsync(Path.Combine(folder.Path, $"{round}"), Variant.Same, busy: false);
            foreach (var (name, variant, busy) in trials)
            {
                var now = await MeasureAsync(Path.Combine(folder.Path, $"{round} {name}"), variant, busy);
                outcomes.Add((name, RunComparer.Compare(old, now, new Gate())));
                Console.Error.WriteLine(
                    $"{name}: {(outcomes[^1].Comparison.Passed ? "passed" : "alarm")}, "
                        + string.Join(' ', outcomes[^1].Comparison.Cases.Select(change => $"{change.TimeRatio:F2}")));
            }
        }

        HarnessBenchmarks.Print(
            ["change", "alarms>", "lowest time ratio>", "highest>"],
            outcomes
                .GroupBy(outcome => outcome.Name, outcome => outcome.Comparison)
                .Select(same =>
                    new[]
                    {
                        same.Key,
                        $"{same.Count(comparison => !comparison.Passed)} of {Rounds}",
                        $"{same.SelectMany(comparison => comparison.Cases).Min(change => change.TimeRatio):F2}",
                        $"{same.SelectMany(comparison => comparison.Cases).Max(change => change.TimeRatio):F2}",
                    }));
    }

    private static async Task<ComparedRun> MeasureAsync(string folder, Variant variant, bool busy)
    {
        await Child.BesideAsync(Child.RunAsync("harness", SideCommand, $"{variant}", "run", "--out", folder), busy);
        return ComparedRunReader.Read(folder);
    }
}
