namespace SchemaBench.Tests.Inputs;

public class CsvImportTests
{
    private const string Hex = "65e5a1000000000000000a01";

    [Theory]
    [InlineData(
        "t[0],t[1],i[0].s,i[1].s,i[0].q,i[1].q\na,b,K,M,2,1.5\nc,,P,,12,",
        "{ t: ['a', 'b'], i: [{ s: 'K', q: 2.0 }, { s: 'M', q: 1.5 }] }",
        "{ t: ['c'], i: [{ s: 'P', q: 12.0 }] }")]
    [InlineData("m[0][0],m[0][1],m[1][0]\n1,2,3\n,4,", "{ m: [[1, 2], [3]] }", "{ m: [[null, 4]] }")]
    [InlineData("zip[0],zip[1]\n01067,90210", "{ zip: ['01067', '90210'] }")]
    [InlineData("t.0,t.1,by.2024\na,b,5", "{ t: ['a', 'b'], by: { '2024': 5 } }")]
    [InlineData(
        "pet names[0],a.city,a.post code\nRex,Bonn,x",
        "{ 'pet names': ['Rex'], a: { city: 'Bonn', 'post code': 'x' } }")]
    [InlineData("weight[1],No.of items,size[cm]\n1,2,3", "{ 'weight[1]': 1, 'No.of items': 2, 'size[cm]': 3 }")]
    [InlineData("t,t[0],t.x\n[],,\n,a,\n,,b", "{ t: [] }", "{ t: ['a'] }", "{ t: { x: 'b' } }")]
    [InlineData("p.1,p\n1,\n2,3", "{ 'p.1': 1 }", "{ 'p.1': 2, p: 3 }")]
    public void Headers_MakeArraysAndDocuments(string text, params string[] expected) =>
        Imported.From(text).Are(expected);

    [Theory]
    [InlineData(Hex, $"ObjectId('{Hex}')")]
    [InlineData($"ObjectId({Hex})", $"ObjectId('{Hex}')")]
    [InlineData($"ObjectId(\"{Hex}\")", $"ObjectId('{Hex}')")]
    [InlineData("123456789012345678901234", "'123456789012345678901234'")]
    [InlineData(
        """[{"at":{"$date":"2025-03-04T00:00:00Z"},"n":{ "$numberLong": "5" }},+Infinity]""",
        "[{ at: ISODate('2025-03-04'), n: NumberLong(5) }, Infinity]")]
    [InlineData("""{ "$timestamp": { "t": 5, "i": 1 } }""", "Timestamp(5, 1)")]
    [InlineData("ISODate(\"2025-03-04T00:00:00Z\")", "ISODate('2025-03-04')")]
    [InlineData("NumberDecimal(1.10)", "NumberDecimal('1.10')")]
    [InlineData("$MaxKey", "MaxKey")]
    [InlineData("+Inf", "Infinity")]
    [InlineData("[draft]", "'[draft]'")]
    [InlineData("[1] and [2]", "'[1] and [2]'")]
    [InlineData("[1]},{\"v\":[2]", "'[1]},{\"v\":[2]'")]
    [InlineData("2025-03-04 09:15:00+00", "ISODate('2025-03-04T09:15:00Z')")]
    [InlineData("2025-03-04 17:40:12.5-05", "ISODate('2025-03-04T22:40:12.500Z')")]
    [InlineData("2025-03-04T09:15+0530", "ISODate('2025-03-04T03:45:00Z')")]
    [InlineData("2025-03-04 09:15:00.123456789 +0100 CET", "ISODate('2025-03-04T08:15:00.123Z')")]
    [InlineData("2025-03-04T09:15:00.123456789Z", "ISODate('2025-03-04T09:15:00.123Z')")]
    [InlineData("2025-03-04 09:15:00.25 UTC", "ISODate('2025-03-04T09:15:00.250Z')")]
    public void Cell_AsToolsExportIt_KeepsItsType(string cell, string expected) =>
        Imported.From($"v\n{Quoted(cell)}").Are($"{{ v: {expected} }}");

    [Theory]
    [InlineData("string()", "007", "'007'")]
    [InlineData("string()", "null", "'null'")]
    [InlineData("auto()", "3000000000", "NumberLong(3000000000)")]
    [InlineData("auto()", "true", "'true'")]
    [InlineData("int32()", "007", "7")]
    [InlineData("int64()", "7", "NumberLong(7)")]
    [InlineData("double()", "1e3", "1000.0")]
    [InlineData("decimal()", "1.10", "NumberDecimal('1.10')")]
    [InlineData("boolean()", "0", "false")]
    [InlineData("boolean()", "TRUE", "true")]
    [InlineData("binary(hex)", "6f616b", "BinData(0, 'b2Fr')")]
    [InlineData("binary(base32)", "N5QWW===", "BinData(0, 'b2Fr')")]
    [InlineData("binary(base64)", "b2Fr", "BinData(0, 'b2Fr')")]
    [InlineData("date(2006-01-02)", "1984-03-09", "ISODate('1984-03-09')")]
    [InlineData("date(02/01/06)", "03/04/69", "ISODate('1969-04-03')")]
    [InlineData("date(20060102150405)", "20250304091507", "ISODate('2025-03-04T09:15:07Z')")]
    [InlineData("date(2006-002)", "2024-060", "ISODate('2024-02-29')")]
    [InlineData(
        "date(2006-01-02T15:04:05Z07:00)", "2025-03-04T09:15:00.25-02:30", "ISODate('2025-03-04T11:45:00.250Z')")]
    [InlineData("date(2006-01-02T15:04:05.000Z)", "2025-03-04T09:15:00.250Z", "ISODate('2025-03-04T09:15:00.250Z')")]
    [InlineData(
        "date_go(Mon Jan _2 15:04:05 MST 2006)", "Tue Mar  4 09:15:00 UTC 2025", "ISODate('2025-03-04T09:15:00Z')")]
    [InlineData(@"date(January 2, \(2006\) 3:04PM)", "March 4, (2025) 12:15AM", "ISODate('2025-03-04T00:15:00Z')")]
    [InlineData("date(02.01.2006)", "04.03.2025", "ISODate('2025-03-04')")]
    [InlineData("date_ms(yyyy-MM-dd H:mm:ss)", "2025-03-04 9:15:00", "ISODate('2025-03-04T09:15:00Z')")]
    [InlineData(
        "date_ms(dddd, d MMM yy h:mm tt zzz)", "Tuesday, 4 Mar 25 1:15 PM +01:00", "ISODate('2025-03-04T12:15:00Z')")]
    [InlineData("date_oracle(YYYY-MM-DD HH24:MI:SS)", "2025-03-04 19:15:00", "ISODate('2025-03-04T19:15:00Z')")]
    [InlineData("date_oracle(dd-mon-yy hh:mi am)", "04-MAR-25 12:15 PM", "ISODate('2025-03-04T12:15:00Z')")]
    public void TypedHeader_ReadsAsMongoimportDoes(string type, string cell, string expected) =>
        Imported.From($"{Quoted($"a.v.{type}")},n.int32()\n{Quoted(cell)},").Are($"{{ a: {{ v: {expected} }} }}");

    [Theory]
    [InlineData("n.int32()\n1\n3000000000", ":3: '3000000000' doesn't fit the type of the column 'n.int32()'")]
    [InlineData("d.date(2006-01-02)\n2025-02-30", ":2: '2025-02-30' doesn't fit")]
    [InlineData("d.date(2006 15:04 MST)\n2025 09:00 CST", "doesn't fit")]
    [InlineData("a.string(),n.int()\nx,1", "Unknown type 'int'. Did you mean 'int32'?")]
    [InlineData("b.binary()\n00", "binary takes base32, base64 or hex")]
    [InlineData("a,b\n\"x,1\ny,2\" z", ":2: a quote here is never closed")]
    public void WhatDoesNotFit_IsRefusedAtItsLine(string text, string message) =>
        Assert.Contains(message, Imported.Refusal(text));

    [Theory]
    [InlineData(
        "a,b,c\n1,x,y\n2\n3\n4\n5,z",
        "{ a: 1, b: 'x', c: 'y' }",
        "{ a: 2 }",
        "{ a: 3 }",
        "{ a: 4 }",
        "{ a: 5, b: 'z' }")]
    [InlineData("```csv\na,b\n1,2\n```", "{ a: 1, b: 2 }")]
    [InlineData("a;b\n1\n2", "{ a: 1 }", "{ a: 2 }")]
    [InlineData(
        "a,b,c\n1,x;y\n2,x;y\n3,x;y,z", "{ a: 1, b: 'x;y' }", "{ a: 2, b: 'x;y' }", "{ a: 3, b: 'x;y', c: 'z' }")]
    [InlineData("name\nLee, A\nBo\nCy", "{ name: 'Lee, A' }", "{ name: 'Bo' }", "{ name: 'Cy' }")]
    [InlineData(
        "d,p\n12\" pie,9\n\"a,\r\n\"\"b\"\"\",6\n5'4\",1",
        "{ d: '12\" pie', p: 9 }",
        "{ d: 'a,\\n\"b\"', p: 6 }",
        "{ d: '5\\'4\"', p: 1 }")]
    [InlineData("d\tp\r\"Big\" pie\t9\r2\" x 4\"\t1", "{ d: '\"Big\" pie', p: 9 }", "{ d: '2\" x 4\"', p: 1 }")]
    [InlineData("price.sum()\n1", "{ 'price.sum()': 1 }")]
    public void Rows_ShortOrWithLooseQuotes_AreCutRight(string text, params string[] expected) =>
        Imported.From(text).Are(expected);

    [Theory]
    [InlineData("# stock\n")]
    [InlineData("Stock in March\n")]
    [InlineData("Stock\n\n")]
    public void ShortRows_BelowATitle_AreCutRight(string title) => Assert.Equal(
        [1, 2, 3, 4], Imported.From($"{title}a,b\n1,x\n2\n3\n4").Records.Select(record => record["a"].AsInt32));

    [Fact]
    public void Types_NameAnArraysItemsAndOverruleTheHeader()
    {
        Dictionary<string, string> types =
            new() { ["i[].n"] = "long", ["h"] = "string", ["t"] = "int", ["u"] = "uuid" };

        Imported.From($"i[0].n,i[1].n,h,t.string(),u\n1,2,{Hex},3,{Guid.Empty}", new() { Types = types })
            .Are("{ i: [{ n: NumberLong(1) }, { n: NumberLong(2) }], "
                + $"h: '{Hex}', t: 3, u: UUID('{Guid.Empty}') }}");
    }

    [Theory]
    [InlineData("101,stool,24.5,2025-03-01\n102,shelf,61.25,2025-03-02", true)]
    [InlineData($"{Hex},stool\n{Hex},shelf", true)]
    [InlineData("stool,red\nshelf,blue\nbench,red", true)]
    [InlineData("ann@example.com,Ann\nbo@example.com,Bo", true)]
    [InlineData("id,2024,2025\n1,5,6", false)]
    [InlineData("item,colour\nstool,red", false)]
    public void MissingHeader_GetsANoticeUnlessItsLineIsGiven(string text, bool isMissing)
    {
        Assert.Equal(isMissing, string.Concat(Imported.From(text).Notices).Contains("header seems to be missing"));
        Assert.Empty(Imported.From(text, new() { HeaderLine = 1 }).Notices);
    }

    private static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"")}\"";
}
