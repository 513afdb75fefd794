using System.Text;
using SchemaBench.Inputs;

namespace SchemaBench.Tests.Inputs;

public class ImportTests
{
    private const string Clean =
        "name,zip,id,price,day,ok\nZoë,01067,12345678901234567890,1234.5,2025-03-14,true\n\"Ó, \"\"Hara\"\"\",90210,7,2,2025-04-03,false\n";
    private const string Json =
        "{\"_id\":1,\"at\":{\"$date\":\"2025-03-14T00:00:00Z\"},\"n\":{\"$numberLong\":\"5\"},\"x\":1.0,\"s\":\"}{é\"}\n{\"_id\":2}\n";

    public static TheoryData<string, byte[]> CsvForms =>
        new()
        {
            { "byte-order mark and CRLF", [0xEF, 0xBB, 0xBF, .. Utf8(Clean.Replace("\n", "\r\n"))] },
            { "UTF-16", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Clean)] },
            { "code page", Encoding.Latin1.GetBytes(Clean) },
            { "gzip", Imported.Gzip(Utf8(Clean)) },
            {
                "title and blank rows",
                Utf8("Sales, by name\n\nExported today,,,,,\n" + Clean.Replace("true\n", "true\n\n,,,,,\n"))
            },
            { "tabs", Utf8(Clean.Replace(",", "\t").Replace("Ó\t", "Ó,")) },
            {
                "semicolons and decimal commas",
                Utf8(
                    "sep=;\n"
                        + Clean
                            .Replace(",", ";")
                            .Replace("Ó;", "Ó,")
                            .Replace("1234.5", "1.234,5")
                            .Replace("2025-03-14", "14.03.2025")
                            .Replace("2025-04-03", "03.04.2025"))
            },
            {
                "month first",
                Utf8(
                    Clean
                        .Replace("2025-03-14", "3/14/2025")
                        .Replace("2025-04-03", "4/3/2025 12:00 AM")
                        .Replace("1234.5", "\"1,234.50\""))
            },
            {
                "month names and padding",
                Utf8(
                    Clean
                        .Replace("2025-03-14", " 14 Mar 2025 ")
                        .Replace("2025-04-03", "\"April 3, 2025\"")
                        .Replace("true", "TRUE")
                        .Replace("01067", "=\"01067\""))
            },
        };

    [Fact]
    public void Csv_KeepsLeadingZerosAndLongIdsAndTypesTheRest() =>
        Assert.Equal(
            [
                BsonDocument
                    .Parse(
                        "{ name: 'Zoë', zip: '01067', id: '12345678901234567890', price: 1234.5, day: ISODate('2025-03-14'), ok: true }")
                    .ToJson(),
                BsonDocument
                    .Parse(
                        "{ name: 'Ó, \"Hara\"', zip: '90210', id: '7', price: 2.0, day: ISODate('2025-04-03'), ok: false }")
                    .ToJson(),
            ],
            Read(Utf8(Clean)).Select(record => new BsonDocument(record.Skip(1)).ToJson()));

    [Theory]
    [MemberData(nameof(CsvForms))]
    public void Csv_AsPeopleSaveIt_ReadsLikeTheCleanFile(string form, byte[] content) =>
        Assert.True(Read(Utf8(Clean)).ToJson() == Read(content).ToJson(), $"{form}: {Read(content).ToJson()}");

    [Theory]
    [InlineData(
        "a,day\n1,03/04/2025\n",
        "data.csv:2: '03/04/2025' in the column 'day' could have the day or the month first. Set 'dates: dmy' or 'dates: mdy'."
    )]
    [InlineData("a;n\nx;1.234\n", "Set 'decimal: point' or 'decimal: comma'.")]
    [InlineData("a,b\n1,2\n3,4\n5,6,7\n", "data.csv:4: this row has 3 values")]
    [InlineData("a,b\n1,2\n3,4\n\"5 nail,6\n7,8\n", "data.csv:4: a quote here")]
    [InlineData("a,a\n1,2\n", "two columns are called 'a'")]
    [InlineData("a,b\n", "holds no records")]
    [InlineData("{\"a\":1}\n{\"a\":\n{\"a\":3}\n", "data.csv:2:1: This document is cut short")]
    [InlineData("[{\"a\":1},", "its array doesn't close")]
    [InlineData("{\"a\":1}\nexported 1 record\n", "data.csv:2: this is not a JSON document")]
    public void Read_AmbiguousOrBroken_NamesTheLineAndTheRemedy(string content, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Utf8(content))).Message);

    [Theory]
    [InlineData("$16.99", 16.99)]
    [InlineData("-£1,200.50", -1200.5)]
    [InlineData("16,99 €", 16.99)]
    [InlineData("12.5%", 12.5)]
    public void Csv_Amount_IsTextWithANoticeUntilItsTypeIsDeclared(string cell, double number)
    {
        using var sandbox = new Sandbox();
        var content = Utf8($"name;price\na;{cell}\n");
        var notices = new List<string>();

        using var data = ImportedData.Read(sandbox.Write("data.csv", content), new(), notices.Add, default);

        Assert.Equal(cell, data.Documents().Single()["price"]);
        Assert.Contains("'price' is read as text", Assert.Single(notices));
        Assert.Equal(number, Read(content, new() { Types = new Dictionary<string, string> { ["price"] = "double" } })[0]["price"]);
    }

    [Fact]
    public void Version_FollowsTheRecordsAndNotTheFilesSizeOrTime()
    {
        using var sandbox = new Sandbox();
        string Version(string content, int year)
        {
            File.SetLastWriteTimeUtc(sandbox.Write("data.csv", content), DateTime.UnixEpoch.AddYears(year));
            using var data = ImportedData.Read(sandbox.Path("data.csv"), new(), _ => { }, default);
            return data.Version;
        }

        Assert.NotEqual(Version("a,b\n1,2", 1), Version("a,b\n1,3", 1));
        Assert.Equal(Version("a,b\n1,2", 1), Version("a,b\n1,2", 2));
    }

    [Fact]
    public void Csv_Options_SettleWhatIsAmbiguous()
    {
        var options = new ImportOptions
        {
            Dates = "dmy",
            Decimal = "comma",
            Types = new Dictionary<string, string> { ["code"] = "string", ["sum"] = "decimal" },
        };

        var record = Assert.Single(Read(Utf8("day;n;code;sum;a.b\n03/04/2025;1.234;12;0,10;x\n"), options));

        record.Remove("_id");
        Assert.Equal(
            BsonDocument
                .Parse("{ day: ISODate('2025-04-03'), n: 1234, code: '12', sum: NumberDecimal('0.10'), a: { b: 'x' } }")
                .ToJson(),
            record.ToJson());
    }

    [Fact]
    public void Exports_LinesArrayAndDump_KeepTheirTypes()
    {
        var expected = Json.Trim().Split('\n').Select(BsonDocument.Parse).ToList();
        byte[] dump = [.. expected.SelectMany(record => record.ToBson())];

        Assert.Equal(dump, Read(Utf8(Json)).SelectMany(record => record.ToBson()));
        Assert.Equal(
            dump,
            Read(Encoding.Unicode.GetBytes($"[\r\n{Json.Replace("}\n{", "},\r\n{")}]"))
                .SelectMany(record => record.ToBson()));
        Assert.Equal(dump, Read(Imported.Gzip(dump), name: "data.bson.gz").SelectMany(record => record.ToBson()));
        Assert.Contains(
            "document 2 is cut short",
            Assert.Throws<InputException>(() => Read(dump[..^3], name: "data.bson")).Message);
        Assert.Contains("damaged gzip", Assert.Throws<InputException>(() => Read(Imported.Gzip(Utf8(Clean))[..^12])).Message);
    }

    [Fact]
    public void Samples_ImportWithTheirTypes()
    {
        Assert.All(Directory.GetFiles(Sandbox.Sample("data"), "*.jsonl"), file =>
            Assert.Equal(
                File.ReadLines(file).Select(line => BsonDocument.Parse(line).ToBson()),
                Read(File.ReadAllBytes(file)).Select(record => record.ToBson())));

        var csv = Sandbox.Sample("data/ohlcv-AAPL-daily.csv");
        var days = Read(File.ReadAllBytes(csv));
        Assert.Equal(File.ReadLines(csv).Count() - 1, days.Count);
        Assert.Equal(
            "ObjectId DateTime Double Double Double Double Double Int32",
            Assert.Single(days.Select(day => string.Join(' ', day.Values.Select(v => v.BsonType))).Distinct()));
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData(Json)]
    public void Read_MangledInput_GivesRecordsOrAMessage(string text) =>
        Made.Mangled(text)
            .Check(mangled =>
            {
                var error = Record.Exception(() => Read(Utf8(mangled)));

                Assert.True(
                    error is null || (error is InputException && error.Message.Contains("data.csv")),
                    $"{error}\n{mangled}");
            });

    [Theory]
    [InlineData("about 1|2|3|4|5|6", ":2: 'about 1'")]
    [InlineData("1|2|3|4|5|#DIV/0!", ":7: '#DIV/0!'")]
    [InlineData("one|two|3|four|5|six|7", null)]
    [InlineData("01|2|3|4|5|6", null)]
    public void Csv_StrayWordAmongNumbers_IsPointedOutWhereverItIs(string cells, string expected)
    {
        using var sandbox = new Sandbox();
        var notices = new List<string>();

        using var data = ImportedData.Read(
            sandbox.Write("data.csv", $"n\n{cells.Replace('|', '\n')}"), new(), notices.Add, default);

        Assert.Equal(cells.Split('|'), data.Documents().Select(document => document["n"].AsString));
        Assert.True(expected is null ? notices.Count == 0 : Assert.Single(notices).Contains(expected));
    }

    [Fact]
    public void Csv_RowOfPlaceholders_IsNoRecord() =>
        Assert.Equal([1, 3], Read(Utf8("a,b\n-,N/A\n1,2\n3,4\n")).Select(document => document["a"].AsInt32));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static List<BsonDocument> Read(byte[] content, ImportOptions options = null, string name = "data.csv") =>
        Imported.From(content, options, name).Records;
}
