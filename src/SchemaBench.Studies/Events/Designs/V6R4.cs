namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "201902"), items: { "20190405": { a: 1 }, "20190615": { a: 2, n: 1 } } }
//
// Smaller on disk, so a cache miss reads fewer bytes. Pages in the cache are not compressed: once the data fits
// there, this is V6R3.
internal sealed class V6R4 : EventsDesign
{
    private const string Options = "{ storageEngine: { wiredTiger: { configString: 'block_compressor=zstd' } } }";

    public V6R4()
        : base("v6r4", "v6r3 with the zstd block compressor.")
    {
        Store(V6R3.Layout, options: Options);
        UpsertEach(V6R3.Upsert);
        ReportWith(V6R3.ReportAsync);
    }
}
