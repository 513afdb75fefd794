namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "2019"), a0405: 1, a0615: 2, n0615: 1 }
//
// The collection is stored in _id order, so there is no index to keep, and a user's years lie side by side where
// Yearly has them on ten pages. Upserts are slower: they run as a bounded scan, without the shortcut for _id.
internal sealed class YearlyClustered : EventsDesign
{
    private const string Options = """
        { clusteredIndex: { key: { _id: 1 }, unique: true },
          storageEngine: { wiredTiger: { configString: 'block_compressor=zstd' } } }
        """;

    public YearlyClustered()
        : base("yearly-clustered", "yearly in a collection clustered on _id.")
    {
        Store(Yearly.Layout, options: Options);
        UpsertEach(Yearly.Upsert);
        ReportWith((events, request) => Yearly.ReportAsync(events, request, Yearly.Read));
    }
}
