using SchemaBench.FileStudies;

namespace SchemaBench.Tests.Inputs;

public class RecordSizeTests
{
    private const int Limit = 16 * 1024 * 1024;

    [Theory]
    [InlineData("{ array: [200, 200], of: { array: [1000, 1000], of: { hex: 100 } } }")]
    [InlineData("{ array: [0, 1000000], of: { array: [0, 1000000], of: { constant: { a: [1, 2] } } } }")]
    public async Task Verify_RecordOverTheLimit_NamesTheDataSetBeforeMemoryRunsOut(string generator)
    {
        using var sandbox = new Sandbox();
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "0x20000000";
        sandbox.Write("s.yaml", $$"""
            data: { big: { count: 1, fields: { a: {{generator}} } } }
            operations: { n: {} }
            designs: { d: { collections: { x: { from: big } }, operations: { n: "db.x.countDocuments()" } } }
            """);

        (await sandbox.RunAsync($"verify s.yaml --uri {TestServer.Uri}"))
            .Expect(2, "data set 'big' is over MongoDB's limit of 16 MB");
    }

    [Fact]
    public void Size_IsExactToTheByte()
    {
        var record = BsonDocument.Parse(
            "{ é: [1, 2.5, true, null, /a/, NumberDecimal('1'), { b: BinData(0, 'AQI=') }], s: '' }");
        record["many"] = new BsonArray(Enumerable.Range(0, 1234));
        record["s"] = new string('x', Limit - record.ToBson().Length);

        new RecordSize("x").Add(new ConstantSpec(record), record);
        record["s"] = record["s"].AsString + "x";

        Assert.Throws<InputException>(() => new RecordSize("x").Add(new ConstantSpec(record), record));
    }
}
