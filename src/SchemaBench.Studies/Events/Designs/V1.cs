namespace SchemaBench.Studies.Events.Designs;

// events  { _id: { date: ISODate("2019-06-15"), key: "0000…0042" }, approved: 2, noFunds: 1 }
//
// A second index lets a report read only its user's days. The price is that the 64-character key is now stored three
// times, and a ten-year report still fetches hundreds of scattered documents.
internal sealed class V1 : EventsDesign
{
    private const string Key = "{ '_id.key': 1, '_id.date': 1 }";

    public V1()
        : base("v1", "v0 with a unique index on the key and the date.")
    {
        Store(V0.Layout, indexes: [Key + ", { unique: true }"], shardKey: Key);
        UpsertEach(V0.Upsert);
        ReportEachPeriod(V0.Stages);
    }
}
