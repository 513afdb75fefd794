using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Studies.ApiMonitor.Designs;

// APIDetails  { _id: "api#7",
//               apiDetails: { appname: "api#7", platform: "Linux", language: { name: "Java", version: "17" },
//                             techStack: { name: "Spring Boot", version: "3.0" }, environment: "PROD" },
//               deployments: { region: "IN", createdAt: ISODate("2022-11-01T06:07:41Z") } }
// APIMetrics  { _id: "api#7#S#12", appname: "api#7", creationDate: ISODate("2022-11-01T09:07:41Z"),
//               transactionVolume: 54012, errorCount: 310, successCount: 48877, region: "IN",
//               year: 2022, monthOfYear: 11, dayOfMonth: 1, dayOfYear: 305 }
//
// What the designs have in common: the APIs, and the join of their totals in the client.
internal abstract class ApiDesign : Design<ApiTraffic>
{
    protected ApiDesign(string name, string description)
        : base(name, description) =>
        Collection("APIDetails", traffic => traffic.Apis(), indexes: ["{ 'deployments.region': 1 }"]);

    protected static IMongoCollection<BsonDocument> Metrics(IMongoDatabase database) =>
        database.GetCollection<BsonDocument>("APIMetrics");

    protected static Task InsertAsync<TMetric>(IMongoDatabase database, IEnumerable<TMetric> metrics) =>
        database.GetCollection<TMetric>("APIMetrics").InsertManyAsync(metrics, new() { IsOrdered = false });

    protected static Task<List<Api>> FindApisAsync(IMongoDatabase database, string region) =>
        database.GetCollection<Api>("APIDetails").Find(new BsonDocument("deployments.region", region)).ToListAsync();

    /// <summary>A row for each API, also for those without totals.</summary>
    protected static List<ApiSummary> Join(List<Api> apis, IEnumerable<ApiTotals> totals)
    {
        var byName = totals.ToDictionary(sums => sums.Id);
        return apis.ConvertAll(api => byName.GetValueOrDefault(api.Details.Appname) is { Calls: > 0 } sums
            ? new ApiSummary(
                api.Id,
                api.Details,
                api.Deployment,
                sums.Calls,
                SuccessRate: 100.0 * sums.Successes / sums.Calls,
                ErrorRate: 100.0 * sums.Errors / sums.Calls)
            : new ApiSummary(api.Id, api.Details, api.Deployment, 0, 0, 0));
    }
}
