using MongoDB.Bson;
using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201906"), items: { "15": { a: 2, n: 1 }, "27": { a: 1 } } }
//
// The day is a field's name. It takes two characters where V5R2 spends a date and its name, and an upsert is a plain
// $inc again. A report must first turn the object back into an array.
internal sealed class V6R0 : EventsDesign
{
    internal static readonly Mql Pipeline = new("""
        [
          { $match: { _id: { $gte: params.first, $lte: params.last } } },
          { $replaceWith: { $reduce: {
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
                  "$$value"] } } } },
          { $group: {
              _id: null,
              approved: { $sum: "$a" },
              noFunds: { $sum: "$n" },
              pending: { $sum: "$p" },
              rejected: { $sum: "$r" } } }
        ]
        """);

    public V6R0()
        : base("v6r0", "A bucket for each user and month, with the days as field names.")
    {
        Store(ItemsLayout.ObjectOfDays(Bucket.Month, digits: 2));
        UpsertEach(item => UpsertOne(Bucket.Month.Filter(item), Increment(Path(item, digits: 2))));
        ReportEachPeriod((key, period) => Pipeline.ToStages(Ends(Bucket.Month, digits: 2, key, period)));
    }

    /// <summary>Such as <c>items.15.a</c>, with the last so many digits of YYYYMMDD.</summary>
    internal static string Path(Event item, int digits) => $"items.{Digits.OfDay(item.Day)[^digits..]}.{item.Counter}";

    internal static BsonDocument Ends(Bucket bucket, int digits, string key, DateRange period) => bucket
        .Ends(key, period)
        .Add("firstDay", Digits.OfDay(period.Start)[^digits..])
        .Add("lastDay", Digits.OfDay(period.End.AddDays(-1))[^digits..]);
}
