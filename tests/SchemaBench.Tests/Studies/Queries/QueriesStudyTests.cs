using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Studies.Queries;

namespace SchemaBench.Tests.Studies.Queries;

/// <summary>Each design saves the work that it is meant to save.</summary>
public class QueriesStudyTests
{
    private static readonly Workload Workload = TestServer.Smoke(new QueriesStudy());
    private static readonly Lazy<Task<StudyResult>> Verified = new(() => TestServer.VerifyAsync(Workload));

    [Theory]
    [InlineData("skip", 380)]
    [InlineData("key-range", 20)]
    public async Task DeepPage_OnlySkipWalksTheEarlierKeys(string design, long keys) =>
        Assert.Equal(keys, (await WorkAsync(design)).KeysExamined);

    [Theory]
    [InlineData("query-per-row", 51)]
    [InlineData("lookup", 1)]
    [InlineData("embedded", 1)]
    [InlineData("three-queries", 3)]
    [InlineData("facet", 1)]
    public async Task RoundTrips_AreThoseOfTheDesign(string design, long trips) =>
        Assert.Equal(trips, (await WorkAsync(design)).RoundTrips);

    [Theory]
    [InlineData("whole-documents", "projection")]
    [InlineData("whole-array", "slice")]
    [InlineData("filter-in-client", "in")]
    [InlineData("sum-in-client", "match-first")]
    public async Task BytesReceived_WhenTheServerDoesTheWork_AreFarFewer(string baseline, string rival) =>
        Assert.True((await WorkAsync(baseline)).BytesReceived > 5 * (await WorkAsync(rival)).BytesReceived);

    [Fact]
    public void Shop_HasTheRowsThatDesignsCouldGetWrong()
    {
        var shop = (Shop)Workload.Source;
        var january = Operations.Dashboard.Oracle(shop, new DateRange(new(Shop.Year, 1, 1), new(Shop.Year, 2, 1)));

        Assert.Contains(shop.Articles(), article => article.Tags.Length == 0);
        Assert.Contains(shop.Profiles(), profile => profile.Visits.Length < 10);
        Assert.InRange(january.Customers, 1, january.Orders - 1);
        Assert.Equal(Shop.Statuses.Order(), shop.Orders().Select(order => order.Status).Distinct().Order());
    }

    private static async Task<WorkResult> WorkAsync(string design) =>
        (await Verified.Value).Cases.Single(item => item.Design == design && item.Status == CaseStatus.Correct).Work;
}
