using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>How well a run tells a tenth more work from none. Each run has its own process and server.</summary>
internal static class TurnTrial
{
    private const int Runs = 20;

    public static async Task RunAsync()
    {
        using var folder = DataFolder.Temporary();
        var file = Path.Combine(folder.Path, "twins.yaml");
        File.WriteAllText(file, TwinStudies.Text(
            [.. TwinStudies.Twins.Select(name => (name, 10)), (TwinStudies.Slower, 11), ("fifth-more", 12)]));
        (string Name, string[] Command)[] studies =
        [
            ("ten queries", ["run", file, "--edge-cases=0"]),
            ("one request", ["harness", GateTrial.SideCommand, "Twins", "run", "--parameter", "customers=1"]),
        ];
        var rows = new List<string[]>();
        foreach (var (name, command) in studies)
        {
            var runs = new List<RunResult>();
            for (var i = 0; i < Runs; i++)
            {
                var output = Path.Combine(folder.Path, $"{name} {i}");
                var (seconds, _) = await Child.BesideAsync(Child.RunAsync([.. command, "--out", output]), i % 2 == 1);
                runs.Add(ResultReader.Read(output));
                var ratios = Cases(runs[^1]).Skip(1).Select(item => item.TimeOver(Cases(runs[^1])[0]).Describe());
                var machine = i % 2 == 1 ? "busy" : "quiet";
                Console.Error.WriteLine($"{name}, {machine}, {seconds:F0} s: {string.Join(' ', ratios)}");
            }

            rows.Add(Figures(name, runs));
        }

        string[] titles =
        [
            "", "a request takes", "twins within 3% of each other", "the widest gap between twins",
            "intervals of twins that hold 1", "twins called tied", "a tenth more: slower, by 1.05 to 1.15",
            "its lowest and highest ratio", "alarms when comparing any two of the runs",
        ];
        HarnessBenchmarks.Print(
            ["", .. rows.Select(row => $"{row[0]}>")],
            titles.Index().Skip(1).Select(title => (string[])[title.Item, .. rows.Select(row => row[title.Index])]));
    }

    private static List<CaseResult> Cases(RunResult run) => run.Studies[0].Cases;

    private static string[] Figures(string name, List<RunResult> runs)
    {
        var twins = runs.ConvertAll(run => Cases(run).Take(TwinStudies.Twins.Length).ToList());
        var gaps = twins.ConvertAll(all => all.Max(item => item.Time!.MedianNs) / all.Min(item => item.Time!.MedianNs));
        var ratios = twins.SelectMany(all => all.Skip(1).Select(item => item.TimeOver(all[0]))).ToList();
        var tenths = runs.ConvertAll(run => Cases(run)[TwinStudies.Twins.Length].TimeOver(Cases(run)[0]));
        var comparisons = (
            from old in runs
            from now in runs
            where !ReferenceEquals(old, now)
            select RunComparer.Compare(ComparedRun.Of("old", old), ComparedRun.Of("new", now), new Gate())).ToList();
        foreach (var alarm in comparisons.SelectMany(each => each.Cases).Where(change => change.FailsGate))
        {
            Console.Error.WriteLine($"alarm: {alarm.Id}, time {alarm.TimeRatio:F2}: {alarm.Cause}");
        }

        return
        [
            name,
            Units.Time(Averages.Median(twins.Select(all => all[0].Time!.MedianNs))),
            HarnessBenchmarks.Share(gaps, gap => gap <= 1.03),
            $"{gaps.Max() - 1:P1}",
            HarnessBenchmarks.Share(ratios, ratio => ratio is { Low: <= 1, High: >= 1 }),
            HarnessBenchmarks.Share(ratios, ratio => ratio.Verdict() == Speed.Tied),
            HarnessBenchmarks.Share(
                tenths, ratio => ratio is { Ratio: >= 1.05 and <= 1.15 } && ratio.Verdict() == Speed.Slower),
            $"{tenths.Min(ratio => ratio.Ratio):F3} to {tenths.Max(ratio => ratio.Ratio):F3}",
            HarnessBenchmarks.Share(comparisons, comparison => !comparison.Passed),
        ];
    }
}
