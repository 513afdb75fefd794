using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201902"), items: [{ date: ISODate("2019-06-15"), a: 2, n: 1 }, …] }
//
// Each bucket is summed where it is, so $group sees a document for each quarter and not one for each day.
internal sealed class V5R3 : EventsDesign
{
    private static readonly Mql Pipeline = new("""
        [
          { $match: { _id: { $gte: params.first, $lte: params.last } } },
          { $replaceWith: { $reduce: {
              input: "$items",
              initialValue: {},
              in: { $cond: [
                  { $and: [{ $gte: ["$$this.date", params.start] }, { $lt: ["$$this.date", params.end] }] },
                  { a: { $sum: ["$$value.a", "$$this.a"] },
                    n: { $sum: ["$$value.n", "$$this.n"] },
                    p: { $sum: ["$$value.p", "$$this.p"] },
                    r: { $sum: ["$$value.r", "$$this.r"] } },
                  "$$value"] } } } },
          { $group: {
              _id: null,
              approved: { $sum: "$a" },
              noFunds: { $sum: "$n" },
              pending: { $sum: "$p" },
              rejected: { $sum: "$r" } } }
        ]
        """);

    public V5R3()
        : base("v5r3", "v5r2, reported with $reduce in place of $unwind.")
    {
        Store(ItemsLayout.ArrayOfDays(Bucket.Quarter));
        UpsertEach(V5R2.Upsert);
        ReportEachPeriod((key, period) => Pipeline.ToStages(Bucket.Quarter.Ends(key, period).AddRange(Dates(period))));
    }
}
