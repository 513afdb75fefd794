using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Studies.Events.Layouts;

namespace SchemaBench.Studies.Events.Designs;

// events  { _id: HexData(0, "0000…0042" + "2019"), a0405: 1, a0615: 2, n0615: 1 }
//
// Fast, because the server only finds eleven documents and sends them: adding up is far cheaper in C# than in a
// pipeline. Small, because a year shares one _id and a counter needs no object around it.
internal sealed class Yearly : EventsDesign
{
    internal const string Options = "{ storageEngine: { wiredTiger: { configString: 'block_compressor=zstd' } } }";

    internal static readonly YearLayout Layout = YearLayout.Flat(Counter, Read);

    private static readonly Mql Filter = new("{ _id: { $gte: params.first, $lte: params.last } }");

    public Yearly()
        : base("yearly", "A document of flat counters for each user and year, zstd, summed on the client.")
    {
        Store(Layout, options: Options);
        UpsertEach(Upsert);
        ReportWith((events, request) => ReportAsync(events, request, Read));
    }

    internal static UpdateOneModel<BsonDocument> Upsert(Event item) =>
        UpsertOne(Bucket.Year.Filter(item), Increment(Counter(item)));

    internal static BsonDocument Years(ReportRequest request) =>
        Filter.ToDocument(Bucket.Year.Ends(request.Key(), request.Periods()[^1]));

    internal static async Task<Report> ReportAsync(
        IMongoCollection<BsonDocument> events, ReportRequest request, YearReader read)
    {
        var sum = new ReportSum(request);
        using var cursor = await events.FindAsync(Years(request));
        foreach (var document in await cursor.ToListAsync())
        {
            foreach (var (day, status, count) in read(Digits.ToNumber(Bucket.Parse(document).Date), document))
            {
                sum.Add(day, status, count);
            }
        }

        return sum.ToReport();
    }

    /// <summary>$inc widens a full 32-bit counter to 64 bits, and refuses to overflow that.</summary>
    internal static IEnumerable<(DateOnly, Status, long)> Read(int year, BsonDocument document) =>
        from field in document.Skip(1)
        let day = new DateOnly(year, Digits.ToNumber(field.Name.AsSpan(1, 2)), Digits.ToNumber(field.Name.AsSpan(3)))
        select (day, Counters.StatusOf(field.Name[0]), field.Value.ToInt64());

    private static string Counter(Event item) => item.Counter + Digits.OfDay(item.Day)[4..];
}
