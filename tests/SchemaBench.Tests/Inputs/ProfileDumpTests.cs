using SchemaBench.Workflows;
using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Inputs;

public class ProfileDumpTests
{
    private const string Today = """
        { op: 'query', ns: 'shop.orders', command: { find: 'orders', filter: { sku: /^a'{/ } },
          planSummary: 'COLLSCAN', millis: 200, ts: ISODate('2025-01-01T00:00:00Z') }
        """;

    private const string BySku = "{ filter: { sku: '?' } } db.orders.createIndex({ sku: 1 })";
    private const string ByDate = "{ filter: { a: '?' }, sort: { at: -1 } } db.orders.createIndex({ a: 1, at: -1 })";

    [Theory]
    [InlineData("op: 'query', query: { sku: 1 }", $"find 1x 9 {BySku}")]
    [InlineData("op: 'getmore', query: { sku: 1 }", $"find 1x 9 {BySku}")]
    [InlineData("op: 'query', query: { find: 'orders', filter: { sku: 1 } }", $"find 1x 9 {BySku}")]
    [InlineData("op: 'getmore', query: { getMore: 5 }, originatingCommand: { sku: 1 }", $"find 1x 9 {BySku}")]
    [InlineData("op: 'getmore', query: { getMore: 5, collection: 'orders' }", "getMore 1x 9 {}")]
    [InlineData("op: 'getmore'", "getMore 1x 9 {}")]
    [InlineData("op: 'query', query: { $query: { a: 1 }, $orderby: { at: -1 } }", $"find 1x 9 {ByDate}")]
    [InlineData("op: 'query', query: { query: { a: 1 }, orderby: { at: -1 } }", $"find 1x 9 {ByDate}")]
    [InlineData("op: 'query', query: { $query: { a: 1 }, $hint: 'b' }", "find 1x 9 { filter: { a: '?' }, hint: 'b' }")]
    [InlineData(
        "op: 'query', query: { count: 5 }", "find 1x 9 { filter: { count: '?' } } db.orders.createIndex({ count: 1 })")]
    [InlineData("op: 'query', query: { $msg: 'too large' }", "truncated 1x 9 {}")]
    [InlineData("op: 'update', query: { sku: 1 }, updateobj: { $set: { b: 1 } }", $"update 1x 9 {BySku}")]
    [InlineData("op: 'remove', query: { q: 1 }", "delete 1x 9 { filter: { q: '?' } } db.orders.createIndex({ q: 1 })")]
    [InlineData("op: 'insert', query: { find: 'me' }", "insert 1x 9 {}")]
    [InlineData("op: 'command', command: { count: 'orders', query: { sku: 1 } }", $"count 1x 9 {BySku}")]
    [InlineData("op: 'command', command: { $query: { count: 'orders', query: { sku: 1 } } }", $"count 1x 9 {BySku}")]
    [InlineData("op: 'command', command: { group: { ns: 'orders', cond: { sku: 1 } } }", $"group 1x 9 {BySku}")]
    [InlineData("op: 'bulkWrite', command: { delete: 0, filter: { sku: 1 } }", $"delete 1x 9 {BySku}")]
    [InlineData(
        "op: 'query', query: { a: 1 }, execStats: { inputStage: { stage: 'IXSCAN', keyPattern: '{ a: 1.0 }' } }",
        "find 1x 9 { filter: { a: '?' } }")]
    public void Read_DocumentOfAnyVersion_GivesItsQuery(string fields, string expected)
    {
        var log = Read($"{{ {fields}, ns: 'shop.orders', nscanned: 0, nscannedObjects: 80, nreturned: 2, millis: 9 }}");

        Assert.Equal([expected], log.Lines());
        Assert.Equal(40, log.Shapes[0].ExaminedPerReturned);
    }

    [Fact]
    public void Read_PastedFromAShell_LeavesOutWhatWasTyped()
    {
        var log = Read(
            "shop> db.system.profile.find({ ns: 'shop.orders', millis: { $gt: 100 } })",
            $"[\n{Today},\n{Today.Edit("200", "\e[33m300\e[39m")}\n]",
            $"{{ cursor: {{ firstBatch: [{Today}], ns: 'shop.system.profile' }}, ok: 1 }}");

        Assert.Equal(["find 3x 700 { filter: { sku: /^?/ } } db.orders.createIndex({ sku: 1 })"], log.Lines());
        Assert.Equal(0, log.Unreadable);
    }

    [Fact]
    public void Read_Bson_GivesWhatTheTextDoes()
    {
        var document = ShellReader.ReadValue(Today).AsBsonDocument.ToBson();
        var other = new BsonDocument("a", 1).ToBson();
        static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;

        var log = Read([.. document, .. other, .. document]);

        Assert.Equal(Read(Today, Today).Lines(), log.Lines());
        Assert.Equal((1, 2), (log.Unreadable, log.FirstUnreadableLine));
        Assert.Contains("BSON document 2 is cut short", Refusal([.. document, .. document[..30]]));
        Assert.Contains("holds no profiler document", Refusal(other));
    }

    [Fact]
    public void ReadFile_PastTheLimit_IsRefusedAtOnce()
    {
        using var sandbox = new Sandbox();
        var path = sandbox.Write("profile.json", Today);
        using (var file = File.OpenWrite(path))
        {
            file.SetLength(257L * 1024 * 1024);
        }

        var error = Assert.Throws<InputException>(() => SlowLogWorkflow.ReadFile(path, _ => { }, default));

        Assert.Contains("limit of 256 MB", error.Message);
    }
}
