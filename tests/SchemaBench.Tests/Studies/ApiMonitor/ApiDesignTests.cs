using SchemaBench.Measuring;
using SchemaBench.Studies.ApiMonitor;
using SchemaBench.Studies.ApiMonitor.Designs;

namespace SchemaBench.Tests.Studies.ApiMonitor;

public class ApiDesignTests
{
    private static readonly ApiMonitorStudy Study = new();

    public static TheoryData<string> Designs => [.. Study.Designs.Select(design => design.Name)];

    /// <summary>Recording passes a midnight, then the end of a month and year, and then the end of January.</summary>
    [Theory]
    [MemberData(nameof(Designs))]
    public async Task Summary_AtCalendarEdges_IsRightBeforeAndAfterRecording(string design)
    {
        await using var store = await Store.SeedAsync(design, "now=2022-12-30", "days=800", "interval-minutes=720");
        Assert.Contains(store.Traffic.Apis(), api => api.Deployment.CreatedAt.Year == 2020);

        var recorded = 0;
        foreach (var upTo in new[] { 0, 2, 4, 68 })
        {
            for (; recorded < upTo; recorded++)
            {
                await store.RecordAsync(recorded);
            }

            var now = store.Traffic.Now + (store.Traffic.Interval * recorded);
            Assert.Empty(await store.DifferencesAsync(BaseDates(now).Select(
                (date, i) => ApiMonitorStudy.Summary.Check(new(ApiTraffic.Regions[i % 4], date)))));
        }

        Assert.Empty(await store.DifferencesAsync(store.Checks));
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public async Task Checks_OneMetricLostInTheMiddle_ShowIt(string design)
    {
        await using var store = await Store.SeedAsync(design, "days=2");

        for (var interval = 0; interval < 20; interval++)
        {
            await store.RecordAsync(interval, lose: interval == 10 ? 1 : 0);
        }

        Assert.NotEmpty(await store.DifferencesAsync(store.Checks));
    }

    [Theory]
    [InlineData("2023")]
    [InlineData("2023-1")]
    [InlineData("2023-1-18")]
    public async Task Checks_ARollupThatNoSummaryReadsYetIsWrong_ShowIt(string tag)
    {
        await using var store = await Store.SeedAsync("precomputed", "days=2");
        await store.RecordAsync(0);

        await store.Seeded.Database.GetCollection<BsonDocument>("APIPreCalc")
            .UpdateOneAsync(new BsonDocument("_id", $"api#3#{tag}"), "{ $inc: { errorCount: 1 } }");

        Assert.Contains("stored-rollups", Assert.Single(await store.DifferencesAsync(store.Checks)));
    }

    [Fact]
    public async Task RunningTotals_ALateInterval_IsRefusedAndChangesNothing()
    {
        await using var store = await Store.SeedAsync("running-totals", "days=2");
        await store.RecordAsync(1);

        await Assert.ThrowsAsync<InvalidOperationException>(() => store.RecordAsync(0));

        Assert.Empty(await store.DifferencesAsync(store.Checks));
    }

    [Fact]
    public async Task RunningTotals_ReadsAtMostTwoMetricsForEachApi()
    {
        var workload = TestServer.Smoke(Study, "apis=12")
            .Where(item => item.Design is RunningTotals && item.Operation == ApiMonitorStudy.Summary);

        var result = await TestServer.VerifyAsync(workload);

        // Three APIs in a region, each with its own document and one or two metrics.
        Assert.Equal(3, result.Cases.Count);
        Assert.All(result.Cases, item => Assert.InRange(item.Work.DocsExamined.Value, 6, 9));
        Assert.All(result.Cases, item => Assert.InRange(item.Work.KeysExamined.Value, 6, 20));
    }

    private static DateTime[] BaseDates(DateTime now)
    {
        var month = now.Date.AddDays(1 - now.Day);
        var year = now.Date.AddDays(1 - now.DayOfYear);
        return
        [
            now.Date, now.AddHours(-5), now, now.Date.AddDays(-1), now.Date.AddDays(-3).AddHours(12.5),
            month, month.AddMilliseconds(-1), month.AddDays(-1), month.AddMonths(-1),
            year, year.AddHours(-12), year.AddYears(-1).AddDays(-1), year.AddYears(-2).AddDays(-40),
            now.AddHours(1), now.AddDays(1), now.AddYears(2), DateTime.MinValue, DateTime.MaxValue,
        ];
    }

    /// <summary>A design's database, and the traffic that it should hold.</summary>
    private sealed class Store(TestServer.Seeded seeded, ApiTraffic history) : IAsyncDisposable
    {
        private readonly List<Metric[]> intervals = [];

        public TestServer.Seeded Seeded => seeded;

        public ApiTraffic Traffic => ApiMonitorStudy.Record.Apply(history, intervals);

        public IEnumerable<ReadCheck> Checks => ApiMonitorStudy.Record.Checks(Traffic, intervals);

        public static async Task<Store> SeedAsync(string design, params string[] settings)
        {
            var workload = TestServer.Smoke(Study, settings);
            var seeded = await TestServer.SeedAsync(workload, Study.Designs.Single(each => each.Name == design));
            return new Store(seeded, (ApiTraffic)workload.Source);
        }

        public async Task RecordAsync(int interval, int lose = 0)
        {
            var metrics = ApiMonitorStudy.Record.Request(history, interval);
            await seeded.AskAsync(ApiMonitorStudy.Record, metrics[..^lose]);
            intervals.Add(metrics);
        }

        public async Task<List<string>> DifferencesAsync(IEnumerable<ReadCheck> checks)
        {
            List<string> differences = [];
            foreach (var check in checks.Where(check => seeded.Design.Handlers.ContainsKey(check.Read.Name)))
            {
                var expected = BsonTree.From(check.Read.Expect(Traffic, check.Request));
                var actual = BsonTree.From(await seeded.AskAsync((Operation)check.Read, check.Request));
                if (AnswerComparer.FirstDifference(expected, actual, check.Read.Order) is { } difference)
                {
                    differences.Add($"{check.Read.Name} with {check.Request}: {difference}");
                }
            }

            return differences;
        }

        public ValueTask DisposeAsync() => seeded.DisposeAsync();
    }
}
