using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201902"),     // the second quarter of 2019
//           items: [{ date: ISODate("2019-04-05"), a: 1 }, { date: ISODate("2019-06-15"), a: 1 }, …] }
//
// A third of the documents and index entries of V5R0. A report unwinds as many items as before.
internal sealed class V5R1 : EventsDesign
{
    public V5R1()
        : base("v5r1", "v5r0 with a bucket for each quarter.")
    {
        Store(ItemsLayout.ArrayOfEvents(Bucket.Quarter));
        UpsertEach(item => V5R0.Upsert(Bucket.Quarter, item));
        ReportEachPeriod((key, period) => V5R0.Stages(Bucket.Quarter, key, period));
    }
}
