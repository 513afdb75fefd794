using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201902"), items: { "20190405": { a: 1 }, "20190615": { a: 2, n: 1 } } }
//
// The ten-year period holds the other four, so one pipeline reads each bucket once, where five read 26 years between
// them. That saves fetches and round trips. It saves no arithmetic, as each day is tested against every period.
internal sealed class V6R3 : EventsDesign
{
    internal static readonly Layout Layout = ItemsLayout.ObjectOfDays(Bucket.Quarter, digits: 8);

    private static readonly Mql Pipeline = new("""
        [
          { $match: { _id: { $gte: params.first, $lte: params.last } } },
          { $project: { _id: 0, days: { $objectToArray: "$items" } } },
          { $project: { sums: { $map: { input: params.starts, as: "start", in: { $reduce: {
              input: "$days",
              initialValue: {},
              in: { $cond: [
                  { $and: [{ $gte: ["$$this.k", "$$start"] }, { $lt: ["$$this.k", params.end] }] },
                  { a: { $sum: ["$$value.a", "$$this.v.a"] },
                    n: { $sum: ["$$value.n", "$$this.v.n"] },
                    p: { $sum: ["$$value.p", "$$this.v.p"] },
                    r: { $sum: ["$$value.r", "$$this.v.r"] } },
                  "$$value"] } } } } } } },
          { $unwind: { path: "$sums", includeArrayIndex: "period" } },
          { $group: {
              _id: "$period",
              approved: { $sum: "$sums.a" },
              noFunds: { $sum: "$sums.n" },
              pending: { $sum: "$sums.p" },
              rejected: { $sum: "$sums.r" } } },
          { $sort: { _id: 1 } }
        ]
        """);

    public V6R3()
        : base("v6r3", "Quarters with days named YYYYMMDD, and one pipeline for all five periods.")
    {
        Store(Layout);
        UpsertEach(Upsert);
        ReportWith(ReportAsync);
    }

    internal static UpdateOneModel<BsonDocument> Upsert(Event item) =>
        UpsertOne(Bucket.Quarter.Filter(item), Increment(V6R0.Path(item, digits: 8)));

    internal static async Task<Report> ReportAsync(IMongoCollection<BsonDocument> events, ReportRequest request)
    {
        var periods = request.Periods();
        var parameters = Bucket.Quarter.Ends(request.Key(), periods[^1])
            .Add("starts", new BsonArray(periods.Select(period => Digits.OfDay(period.Start))))
            .Add("end", Digits.OfDay(request.Day));
        var rows = await events.AggregateToListAsync<Totals>(Pipeline.ToStages(parameters));
        return Report.Of(rows.Count > 0 ? rows : [.. periods.Select(_ => Totals.Zero)]);
    }
}
