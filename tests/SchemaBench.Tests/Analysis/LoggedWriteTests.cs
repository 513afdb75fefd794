using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Analysis;

public class LoggedWriteTests
{
    private const string BySku = "{ filter: { sku: '?' } }";

    [Theory]
    [InlineData("update", "update")]
    [InlineData("remove", "delete")]
    public void Bulk_WithOneSlowStatement_KeepsTheCommandsTime(string type, string name)
    {
        string[] lines = [Statement(120, 7, type), Command(5000, 11, name)];

        Assert.All([lines, [.. lines.Reverse()]], order =>
            Assert.Equal([$"{name} 1x 4880 {{}}", $"{name} 1x 120 {BySku}"], Read(order).Lines()));
    }

    [Fact]
    public void Writes_OfSeveralConnectionsInEitherOrder_CountOnce()
    {
        string[] lines =
        [
            Statement(200, 1), Statement(300, 1.1, connection: 2), Statement(400, 1.4), Command(620, 1.42),
            Command(301, 1.5, connection: 2), Statement(100, 3), Command(100, 3),
        ];

        Assert.All([lines, [.. lines.Reverse()]], order =>
        {
            Assert.Equal([$"update 4x 1020 {BySku}"], Read(order).Lines());
            Assert.Equal(3, Read(order).Repeats);
        });
    }

    [Fact]
    public void Command_AfterAStatementThatIsNotItsOwn_CountsWhole()
    {
        string[] commands =
        [
            Command(500, 600), Command(500, 1, "delete"), Command(500, 1, connection: 2),
            Command(500, 1).Edit("orders", "items"),
        ];

        Assert.All(commands, command =>
            Assert.Equal([500, 120], Read(Statement(120, 1), command).Shapes.Select(shape => shape.TotalMs)));
        Assert.Equal(
            ["update 1x 380 {}", $"update 2x 240 {BySku}"],
            Read(Statement(120, 1), Statement(120, 600), Command(500, 600)).Lines());
    }

    [Fact]
    public void Command_ThatRepeatsItsOneStatement_IsOneOperation() =>
        Assert.Equal(
            [$"update 1x 900 {BySku}"],
            Read(Statement(120, 1), Command(900, 2, list: ",'updates':[{'q':{'sku':1}}]")).Lines());

    [Fact]
    public void Command_WithUnlikeStatements_IsNotBlamedOnTheFirst() =>
        Assert.Equal(
            [$"update 1x 900 {{ statements: [{BySku}, {{ filter: {{ b: '?' }} }}] }}"],
            Read(Command(900, 2, list: ",'updates':[{'q':{'sku':1}},{'q':{'b':1}},{'q':{'sku':2}}]")).Lines());

    [Fact]
    public void Command_WithoutItsStatements_IsNoUpdateOfAllDocuments()
    {
        var log = Read(Command(900, 1), Statement(200, 100).Edit("{\"sku\":1}", "{}"));

        Assert.Equal([(900L, true), (200, false)], log.Shapes.Select(shape => (shape.TotalMs, shape.Note is not null)));
    }

    [Theory]
    [InlineData("bulkWrite")]
    [InlineData("command")]
    public void BulkWrite_OfMongoDb8_CountsOnce(string type)
    {
        const string Bulk = "{'bulkWrite':1,'nsInfo':[{'ns':'shop.orders'},{'ns':'shop.items'}]}";

        var log = Read(
            Slow("{'update':0,'filter':{'sku':1},'updateMods':{}}", 300, "", type, second: 1),
            Slow("{'insert':1,'documents':[]}", 200, "", type, "shop.items", second: 1.5),
            Slow(Bulk, 2000, "", space: "admin.$cmd", second: 2));

        Assert.Equal(["bulkWrite 1x 1500 {}", $"update 1x 300 {BySku}", "insert 1x 200 {}"], log.Lines());
    }

    [Fact]
    public void Write_InARedactedLog_CountsOnce() =>
        Assert.Equal(
            [$"update 1x 120 {BySku}"], Read(Statement(120, 1), Command(120, 1).Edit("orders", "###")).Lines());

    [Fact]
    public void Writes_OfMoreConnectionsThanAreRemembered_LoseNoTime()
    {
        var log = Read(Enumerable.Range(0, 25_000).Select(connection => Statement(100, 1, connection: connection)));

        Assert.Equal([$"update 25000x 2500000 {BySku}"], log.Lines());
    }

    private static string Statement(int milliseconds, double second, string type = "update", int connection = 1) =>
        Slow("{'q':{'sku':1}}", milliseconds, "", type, "shop.orders", second, connection);

    private static string Command(
        int milliseconds, double second, string name = "update", int connection = 1, string list = "") =>
        Slow($"{{'{name}':'orders'{list}}}", milliseconds, "", "command", "shop.$cmd", second, connection);
}
