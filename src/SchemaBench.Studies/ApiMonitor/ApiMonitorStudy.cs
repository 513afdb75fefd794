using SchemaBench.Studies.ApiMonitor.Designs;

namespace SchemaBench.Studies.ApiMonitor;

/// <summary>After Graeme Robinson's evaluation with PerformanceBench. See docs/studies/api-monitor.md.</summary>
public sealed class ApiMonitorStudy() : Study<ApiTraffic>(
    "api-monitor", "Calls, success rate and error rate since a date, for every API of a region.")
{
    internal static readonly ReadOperation<ApiTraffic, SummaryRequest, List<ApiSummary>> Summary = new(
        "summary", "Each API of a region with its calls and rates, from a base date up to now.")
    {
        Parameters = [new("period", ["day", "month", "all"])],
        Requests = (traffic, values) => Requests.Typical(traffic, values["period"]),
        EdgeCases = (traffic, values) => Requests.Edges(traffic, values["period"]),
        Oracle = Oracles.Summary,
        Order = AnswerOrder.AnyRowOrder,
        CheckedRequests = 2,
    };

    /// <summary>Only for checking writes: a summary reads no rollup until its day, month or year is over.</summary>
    internal static readonly ReadOperation<ApiTraffic, RollupsRequest, List<ApiTotals>> StoredRollups = new(
        "stored-rollups", "The sums that are stored for one day, month or year.")
    {
        Requests = (_, _) => [],
        Oracle = Oracles.Totals,
        Order = AnswerOrder.AnyRowOrder,
    };

    internal static readonly WriteOperation<ApiTraffic, Metric[]> Record = new(
        "record", "Stores the next interval's metric of every API, and keeps the design's sums true.")
    {
        Request = (traffic, number) => traffic.NextInterval(number),
        Apply = (traffic, intervals) => traffic.With(intervals),
        Checks = Requests.Checks,
        CheckedRequests = 4,

        // A running total builds on the one before it.
        Commutes = false,
    };

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings { get; } =
    [
        Setting.Number("apis", "APIs, spread evenly over four regions.", 12, 60, 1000, max: 1_000_000),
        Setting.Number("days", "Each API was deployed at a random second of this many days.", 90, 90, 90, max: 3650),
        Setting.Number("interval-minutes", "The time between two metrics of an API.", 240, 15, 15, max: 1440),
        Setting.Date("now", "The history ends at noon UTC on this day.", new DateOnly(2023, 1, 18)),
    ];

    /// <inheritdoc/>
    public override IReadOnlyList<Operation<ApiTraffic>> Operations { get; } = [Summary, Record];

    /// <inheritdoc/>
    public override IReadOnlyList<Design<ApiTraffic>> Designs { get; } =
    [
        new Lookup(),
        new InQuery(),
        new RegionSync(),
        new RegionAsync(),
        new Precomputed(),
        new RunningTotals(),
    ];

    /// <inheritdoc/>
    public override string RecordName => "metric";

    /// <inheritdoc/>
    public override ApiTraffic CreateSource(StudySettings settings) => new(settings);

    /// <inheritdoc/>
    public override long CountRecords(ApiTraffic source) => source.MetricCount;
}
