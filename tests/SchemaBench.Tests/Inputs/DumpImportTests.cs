using SchemaBench.FileStudies;
using SchemaBench.Inputs;

namespace SchemaBench.Tests.Inputs;

public class DumpImportTests
{
    private const string OrdersMetadata = """
        {"indexes":[{"v":{"$numberInt":"2"},"key":{"sku":{"$numberInt":"-1"}},"name":"sku_-1"}],
         "options":{"validator":{"sku":{"$regex":"^K","$options":"i"}}}}
        """;

    internal static readonly byte[] Shop = MadeArchive.Of(
        ("admin.system.version", "", ["{ _id: 'v' }"]),
        ("shop.orders", OrdersMetadata, ["{ _id: 1, n: NumberLong(2) }", "{ _id: 2, a: [{ b: /x/i }] }"]),
        ("shop.users", "{}", ["{ _id: 7 }", "{ _id: 8 }", "{ _id: 9 }"]),
        ("old.users", "{}", ["{ _id: 0 }"]),
        ("shop.open", """{"options":{"viewOn":"orders","pipeline":[]}}""", []),
        ("shop.heat", """{"options":{"timeseries":{"timeField":"at"}}}""", []));

    [Fact]
    public void Checksum_IsThePublishedCheckValueOfCrc64Xz() =>
        Assert.Equal(0x995DC9BBDF1939FA, Crc64.Append(Crc64.Append(0, "1234"u8), "56789"u8));

    [Fact]
    public void Archive_ListsItsCollectionsWithIndexesAndOptions()
    {
        using var sandbox = new Sandbox();

        var all = new DumpArchive(sandbox.Write("dump", Imported.Gzip(Shop))).Collections();

        Assert.Equal(
            "shop.orders shop.users old.users shop.open shop.heat",
            string.Join(' ', all.Where(each => !each.IsSystem).Select(each => each.Namespace)));
        Assert.Equal(new BsonDocument("sku", -1), Assert.Single(all[1].Indexes)["key"]);
        Assert.Equal("^K", all[1].Options["validator"]["sku"]["$regex"]);
        Assert.Empty(all[0].Indexes);
    }

    [Theory]
    [InlineData("orders", null, "1 2")]
    [InlineData("orders", "shop.users", "7 8 9")]
    [InlineData("x", "old.users", "0")]
    [InlineData("x", "orders", "1 2")]
    public void Archive_GivesTheCollectionThatIsNamedOrHasTheSetsName(string set, string named, string ids) =>
        Assert.Equal(
            ids,
            string.Join(' ', Imported.From(Shop, new() { Collection = named }, set: set).Records.Select(r => r[0])));

    [Fact]
    public void Archive_WithOneCollectionOfUsersData_NeedsNoName() => Imported
        .From(Imported.Gzip(MadeArchive.Of(("a.system.js", "", ["{}"]), ("a.b", "", ["{ _id: NumberLong(1) }"]))))
        .Are("{ _id: NumberLong(1) }");

    [Theory]
    [InlineData("x", null, "more than one collection. Set 'collection' to one of these: shop.orders, shop.users,")]
    [InlineData("users", null, "one of these: shop.users, old.users.")]
    [InlineData("orders", "order", "no collection 'order'")]
    [InlineData("open", null, "shop.open as a view")]
    [InlineData("heat", null, "shop.heat as a time series")]
    public void Archive_WithoutAClearChoice_SaysWhatItHolds(string set, string named, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Imported.From(Shop, new() { Collection = named }, set: set)).Message);

    [Fact]
    public void Archive_CutAnywhereOrWithAChangedValue_IsRefused()
    {
        var whole = MadeArchive.Of(("a.b", "", ["{ _id: 'first' }", "{ _id: 2 }"]));
        byte[] changed = [.. whole];
        changed[changed.AsSpan().IndexOf("first"u8)] = (byte)'F';

        Assert.All(Enumerable.Range(4, whole.Length - 4), length =>
            Assert.Contains("cut short", Assert.Throws<InputException>(() => Imported.From(whole[..length])).Message));
        Assert.Contains("checksum", Assert.Throws<InputException>(() => Imported.From(changed)).Message);
    }

    [Fact]
    public void Study_NamesACollection_AndIsWrittenBackWithIt()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("dump.archive", Shop);

        var study = (FileStudy)StudyFile.Load(sandbox.Write("s.yaml", """
            data: { orders: { file: dump.archive }, people: { file: dump.archive, collection: shop.users } }
            operations: { n: {} }
            designs: { d: { collections: { x: { from: people } }, operations: { n: "db.x.find()" } } }
            """));

        Assert.Equal((2, 3), (study.Imports["orders"].Count, study.Imports["people"].Count));
        Assert.Contains("collection: shop.users", StudyWriter.Write(study.Spec));
    }

    [Fact]
    public void Bson_IsToldByItsContent()
    {
        Imported.From(new BsonDocument("_id", 1).ToBson(), name: "orders.dat").Are("{ _id: 1 }");
        Imported.From("{\"_id\":1}", name: "orders.bson.json").Are("{ _id: 1 }");
    }

    [Theory]
    [InlineData("1A0000000C760002000000610065E5A1000000000000000B0700", "dbPointer")]
    [InlineData("0B0000000A61000A610000", "Duplicate element name 'a'")]
    [InlineData("0B000000636100010200", "cut short or damaged")]
    public void Bson_ThatCannotBeRead_NamesTheCause(string hex, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(() => Imported.From(Convert.FromHexString(hex), name: "a.bson")).Message);

    [Theory]
    [InlineData(101)]
    [InlineData(50_000)]
    public void Bson_NestedTooDeeply_GivesTheLimit(int levels)
    {
        var opening = Enumerable.Range(1, levels - 1).Reverse()
            .SelectMany(below => (byte[])[.. BitConverter.GetBytes(5 + (8 * below)), 3, (byte)'a', 0]);
        byte[] bytes = [.. opening, 5, 0, 0, 0, .. new byte[levels]];

        Assert.Contains(
            "limit of 100 levels", Assert.Throws<InputException>(() => Imported.From(bytes, name: "a.bson")).Message);
    }
}
