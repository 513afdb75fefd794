namespace SchemaBench.Tests.Inputs;

public class JsonImportTests
{
    private const string Id = "ObjectId('65e5a1000000000000000b07')";
    private const string Uuid = "'00112233-4455-4677-8899-aabbccddeeff'";

    [Theory]
    [InlineData($"DBRef('shops', {Id})", $"{{ $ref: 'shops', $id: {Id} }}")]
    [InlineData("DBRef('shops', 1, 'crm', { n: 2 })", "{ $ref: 'shops', $id: 1, $db: 'crm', n: 2 }")]
    [InlineData($"CSUUID({Uuid})", "HexData(3, '33221100554477468899aabbccddeeff')")]
    [InlineData($"NUUID({Uuid})", "HexData(3, '33221100554477468899aabbccddeeff')")]
    [InlineData($"JUUID({Uuid})", "HexData(3, '7746554433221100ffeeddccbbaa9988')")]
    [InlineData($"PYUUID({Uuid})", "HexData(3, '00112233445546778899aabbccddeeff')")]
    [InlineData($"LUUID({Uuid})", "HexData(3, '00112233445546778899aabbccddeeff')")]
    [InlineData("MD5('00112233445546778899aabbccddeeff')", "HexData(5, '00112233445546778899aabbccddeeff')")]
    [InlineData("Binary.fromInt8Array(new Int8Array([1, -1]))", "HexData(9, '030001ff')")]
    [InlineData("Binary.fromFloat32Array(new Float32Array([1]))", "HexData(9, '27000000803f')")]
    [InlineData("Binary.fromPackedBits(new Uint8Array([128]), 7)", "HexData(9, '100780')")]
    [InlineData("[+Infinity, -Infinity, NaN]", "[Infinity, -Infinity, NaN]")]
    [InlineData("/(?i)^a++/", "{ $regularExpression: { pattern: '(?i)^a++', options: '' } }")]
    [InlineData("""{"$regex":"^oak","$options":"i"}""", "/^oak/i")]
    [InlineData("""{"$options":"","$regex":"^oak"}""", "/^oak/")]
    [InlineData("""{"$type":"80","$binary":"AQI="}""", "BinData(128, 'AQI=')")]
    [InlineData("""{"$timestamp":{"t":4294967295,"i":1}}""", "Timestamp(-1, 1)")]
    [InlineData("""{"$date":"2025-03-04T09:15:00.000+0100"}""", "ISODate('2025-03-04T08:15:00Z')")]
    [InlineData("ISODate('+010000-01-02T00:00:00.000Z')", "{ $date: { $numberLong: '253402387200000' } }")]
    [InlineData("ISODate('-000001-01-01T00:00:00.000Z')", "{ $date: { $numberLong: '-62198755200000' } }")]
    [InlineData(@"""cut at \ud83d, whole \ud83d\ude00""", "'cut at \uFFFD, whole 😀'")]
    [InlineData(@"{""\udc00"":1}", "{ '\uFFFD': 1 }")]
    public void Value_AsToolsExportIt_KeepsItsType(string written, string expected) =>
        Imported.From($"{{\"v\":{written}}}").Are($"{{ v: {expected} }}");

    [Theory]
    [InlineData("""{"$symbol":"oak"}""", BsonType.Symbol)]
    [InlineData("BSONSymbol('oak')", BsonType.Symbol)]
    [InlineData("""{"$code":"f()"}""", BsonType.JavaScript)]
    [InlineData("Code('f()')", BsonType.JavaScript)]
    [InlineData("""{"$scope":{"n":1},"$code":"f(n)"}""", BsonType.JavaScriptWithScope)]
    [InlineData("Code('f(n)', { n: 1 })", BsonType.JavaScriptWithScope)]
    [InlineData("""{"$undefined":true}""", BsonType.Undefined)]
    [InlineData("undefined", BsonType.Undefined)]
    [InlineData("""{"$regex":{"$regularExpression":{"pattern":"a","options":""}},"$options":"i"}""", BsonType.Document)]
    [InlineData("""{"$type":"string"}""", BsonType.Document)]
    public void RareValue_HasItsBsonType(string written, BsonType type) =>
        Assert.Equal(type, Imported.From($"{{\"v\":{written}}}").Records[0]["v"].BsonType);

    [Theory]
    [InlineData("-0.0")]
    [InlineData("""{"$numberDouble":"-0.0"}""")]
    [InlineData("Double('-0')")]
    public void NegativeZero_KeepsItsSign(string written) =>
        Assert.True(double.IsNegative(PieceReader.ValueOrNull(written, ShellDialect.Export).AsDouble));

    [Fact]
    public void Statement_KeepsRegexAsAnOperatorAndCodeAsADocument() => Assert.All(
        ShellReader.ReadValue("[{ $regex: 'a', $options: 'i' }, { $code: 'a' }]", ShellDialect.Template).AsBsonArray,
        value => Assert.True(value.IsBsonDocument));

    [Theory]
    [InlineData("/* 1 */\n{\n  \"_id\" : 1\n}\n\n/* 2 */\n{\n  \"_id\" : 2\n}")]
    [InlineData("// shop.orders {all}\r\n// it's 2\r\n{ _id: 1 }\r\n// ----\r\n{ _id: 2 /* } ' */ }")]
    [InlineData("/* 1 createdAt:3/4/2025, 9:15:00 AM*/\n{ _id: 1 },\n\n/* 2 */\n{ _id: 2 }")]
    [InlineData("[ // both\n{ _id: 1 }, { _id: 2 } ]")]
    public void Comments_AroundDocuments_AreSkipped(string text) => Imported.From(text).Are("{ _id: 1 }", "{ _id: 2 }");

    [Theory]
    [InlineData(
        """{"v":{"$dbPointer":{"$ref":"a.b","$id":{"$oid":"65e5a1000000000000000b07"}}}}""",
        ":1:6: MongoDB's .NET driver can't hold the deprecated type dbPointer")]
    [InlineData($"{{ v: DBPointer('a.b', {Id}) }}", "dbPointer")]
    [InlineData("""{"v":{"$numberLong":"1","unit":"kg"}}""", "not a valid value of extended JSON")]
    [InlineData("""{"v":{"$numberDouble":"1,5"}}""", "not a valid value of extended JSON")]
    [InlineData("{ v: NumberInt(3000000000) }", "can't take 3000000000")]
    [InlineData("""{"$oid":"65e5a1000000000000000b07"}""", "a single value, and not a document")]
    [InlineData("{ v: [Object] }", "mongosh left a value out")]
    [InlineData("{ a: 1 }\n/* 2\n{ a: 2 }", ":2: this is not a JSON document")]
    public void WhatWouldLoseData_IsRefused(string text, string message) =>
        Assert.Contains(message, Imported.Refusal(text));

    [Theory]
    [InlineData(101)]
    [InlineData(150)]
    [InlineData(5000)]
    public void Nesting_PastMongoDbsLimit_IsRefusedWithThatLimit(int levels) =>
        Assert.Contains("limit of 100 levels", Imported.Refusal(Nested(levels)));

    [Fact]
    public async Task Nesting_AtTheLimit_IsStoredAndCompared()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("one.json", Nested(100));
        sandbox.Write("two.json", Nested(100).Replace('1', '2'));
        sandbox.Write("s.yaml", """
            data: { one: { file: one.json }, two: { file: two.json } }
            operations: { all: {} }
            designs:
              a: { collections: { x: { from: one } }, operations: { all: "db.x.find()" } }
              b: { collections: { x: { from: two } }, operations: { all: "db.x.find()" } }
            """);

        (await sandbox.RunAsync($"verify s.yaml --uri {TestServer.Uri}")).Expect(1, "wrong");
    }

    [Fact]
    public void Document_WithTooManyTokensForASyntaxTree_IsReadAsJsonOrRefused()
    {
        var items = string.Join(',', Enumerable.Repeat("[[[[]]]]", 340_000));

        Assert.Equal(340_000, Imported.From($"{{\"v\":[{items}]}}").Records[0]["v"].AsBsonArray.Count);
        Assert.Contains("3,000,000 in other syntax", Imported.Refusal($"{{v:[{items}]}}"));
    }

    private static string Nested(int levels) =>
        string.Concat(Enumerable.Repeat("{\"a\":", levels)) + "1" + new string('}', levels);
}
