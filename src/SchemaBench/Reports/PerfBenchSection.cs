using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>
/// PerformanceBench's summary, with a true 95th percentile where it has the mean plus two deviations.
/// </summary>
internal static class PerfBenchSection
{
    public static IEnumerable<Block> Build(IEnumerable<PerfBenchSample> visits) =>
        visits.GroupBy(visit => (visit.Model, visit.Measure)).SelectMany(measure => Section([.. measure]));

    /// <summary>For the visits of one model and measure.</summary>
    private static Block[] Section(List<PerfBenchSample> visits)
    {
        var (model, measure) = (visits[0].Model, visits[0].Measure);
        var elapsed = visits.Max(visit => visit.Started + visit.Duration) - visits.Min(visit => visit.Started);
        var rows = visits.GroupBy(visit => visit.Region)
            .OrderBy(region => model.Regions.IndexOf(region.Key))
            .Select(region => Row(region, elapsed.TotalSeconds));
        return
        [
            new Heading($"{model.ClassName} {measure}", 3),
            new Table(["region", "visits>", "min>", "max>", "mean>", "p95>", "a second>", "transactions>"], [.. rows]),
        ];
    }

    private static string[] Row(IGrouping<string, PerfBenchSample> region, double seconds)
    {
        var times = region.Select(visit => visit.Duration.TotalNanoseconds).Order().ToList();
        return
        [
            region.Key,
            Units.Count(times.Count),
            Units.Time(times[0]),
            Units.Time(times[^1]),
            Units.Time(times.Average()),
            Units.Time(times[(((95 * times.Count) + 99) / 100) - 1]),
            Units.Number(times.Count / seconds),
            Units.Count(region.First().Calls),
        ];
    }
}
