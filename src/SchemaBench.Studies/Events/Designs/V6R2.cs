using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201902"), items: { "0405": { a: 1 }, "0615": { a: 2, n: 1 } },
//           totals: { a: 3, n: 1 } }
//
// The saving of V5R4, at the price of a second path in the same $inc.
internal sealed class V6R2 : EventsDesign
{
    private static readonly Mql Pipeline = new("""
        [
          { $match: { _id: { $gte: params.first, $lte: params.last } } },
          { $replaceWith: { $cond: [
              { $in: ["$_id", [params.first, params.last]] },
              { $reduce: {
                  input: { $objectToArray: "$items" },
                  initialValue: {},
                  in: { $cond: [
                      // A name is only part of a date, so it matters only in the buckets at the ends.
                      { $and: [
                          { $or: [{ $gte: ["$$this.k", params.firstDay] }, { $gt: ["$_id", params.first] }] },
                          { $or: [{ $lte: ["$$this.k", params.lastDay] }, { $lt: ["$_id", params.last] }] }] },
                      { a: { $sum: ["$$value.a", "$$this.v.a"] },
                        n: { $sum: ["$$value.n", "$$this.v.n"] },
                        p: { $sum: ["$$value.p", "$$this.v.p"] },
                        r: { $sum: ["$$value.r", "$$this.v.r"] } },
                      "$$value"] } } },
              "$totals"] } },
          { $group: {
              _id: null,
              approved: { $sum: "$a" },
              noFunds: { $sum: "$n" },
              pending: { $sum: "$p" },
              rejected: { $sum: "$r" } } }
        ]
        """);

    public V6R2()
        : base("v6r2", "v6r1 with totals in each bucket; only the two edge buckets are reduced.")
    {
        Store(ItemsLayout.ObjectOfDays(Bucket.Quarter, digits: 4, totals: true));
        UpsertEach(item =>
            UpsertOne(Bucket.Quarter.Filter(item), Increment(V6R0.Path(item, digits: 4), $"totals.{item.Counter}")));
        ReportEachPeriod((key, period) => Pipeline.ToStages(V6R0.Ends(Bucket.Quarter, digits: 4, key, period)));
    }
}
