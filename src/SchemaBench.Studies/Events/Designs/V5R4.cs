using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201902"), items: [{ date: ISODate("2019-06-15"), a: 2, n: 1 }, …],
//           totals: { a: 7, n: 1, p: 1 } }
//
// Only the buckets at the two ends of a period can lie partly outside it. The others have their sums ready, which
// saves computing but no reading: the whole document is still fetched.
internal sealed class V5R4 : EventsDesign
{
    private static readonly Dictionary<string, Mql> Updates = Counters.ShortNames.ToDictionary(
        counter => counter,
        counter => new Mql($$"""
            [
              {{V5R2.SetItems(counter)}},
              { $set: { "totals.{{counter}}": { $sum: ["$totals.{{counter}}", 1] } } }
            ]
            """));

    private static readonly Mql Pipeline = new("""
        [
          { $match: { _id: { $gte: params.first, $lte: params.last } } },
          { $replaceWith: { $cond: [
              { $in: ["$_id", [params.first, params.last]] },
              { $reduce: {
                  input: "$items",
                  initialValue: {},
                  in: { $cond: [
                      { $and: [{ $gte: ["$$this.date", params.start] }, { $lt: ["$$this.date", params.end] }] },
                      { a: { $sum: ["$$value.a", "$$this.a"] },
                        n: { $sum: ["$$value.n", "$$this.n"] },
                        p: { $sum: ["$$value.p", "$$this.p"] },
                        r: { $sum: ["$$value.r", "$$this.r"] } },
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

    public V5R4()
        : base("v5r4", "v5r3 with totals in each bucket; only the two edge buckets are reduced.")
    {
        Store(ItemsLayout.ArrayOfDays(Bucket.Quarter, totals: true));
        UpsertEach(item => V5R2.Upsert(item, Updates[item.Counter]));
        ReportEachPeriod((key, period) => Pipeline.ToStages(Bucket.Quarter.Ends(key, period).AddRange(Dates(period))));
    }
}
