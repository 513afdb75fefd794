using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>
/// How well <c>check --time-threshold 5%</c> tells a tenth more work from none. Only time may fail it here, as the
/// work counts would give the change away.
/// </summary>
internal static class CheckTrial
{
    private const int Checks = 10;

    public static async Task RunAsync()
    {
        using var folder = DataFolder.Temporary();
        void Write(int times) => File.WriteAllText(
            Path.Combine(folder.Path, "twins.yaml"),
            TwinStudies.Text(
                [("same-a", 10), ("same-b", 10), (TwinStudies.Slower, times), ("quick-a", 0), ("quick-b", 0)]));

        Write(times: 10);
        foreach (var step in (string[])["init", "add .", "-c user.name=x -c user.email=x@example.com commit -m base"])
        {
            await Executables.RunAsync(new("git", step.Split(' ')) { WorkingDirectory = folder.Path }, default);
        }

        Write(times: 11);
        var changes = new List<Change>();
        for (var i = 0; i < Checks; i++)
        {
            var command = $"check --base HEAD twins.yaml --time-threshold 5% --fail-on time --edge-cases 0 --out {i}";
            var (seconds, _) = await Child.BesideAsync(Child.RunInAsync(folder.Path, command.Split(' ')), i % 2 == 1);
            var file = Path.Combine(folder.Path, $"{i}", Comparison.FileName);
            var cases = ResultReader.Deserialize<Comparison>(JsonFile.Read(file), file).Cases;
            changes.AddRange(cases);
            var ratios = cases.OrderBy(change => change.Id).Select(change => change.Metrics[Metric.Time])
                .Select(time => $"{time.Ratio:F3} ({time.RatioLow:F3} to {time.RatioHigh:F3})");
            Console.Error.WriteLine($"{(i % 2 == 1 ? "busy" : "quiet")}, {seconds:F0} s: {string.Join(' ', ratios)}");
        }

        HarnessBenchmarks.Print(
            ["case", "alarms>", "intervals that hold 1>", "lowest ratio>", "highest>"],
            changes.GroupBy(change => change.Id, (id, same) => (string[])
            [
                id,
                HarnessBenchmarks.Share([.. same], change => change.FailsGate),
                HarnessBenchmarks.Share([.. same], c => c.Metrics[Metric.Time] is { RatioLow: <= 1, RatioHigh: >= 1 }),
                $"{same.Min(change => change.TimeRatio):F3}",
                $"{same.Max(change => change.TimeRatio):F3}",
            ]));
    }
}
