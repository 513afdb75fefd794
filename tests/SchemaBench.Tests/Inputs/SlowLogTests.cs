using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using SchemaBench.Analysis;
using SchemaBench.Results;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Inputs;

public class SlowLogTests
{
    private const string Profile = """
        { op: 'query', ns: 'shop.orders', command: { find: 'orders', filter: { n: NumberLong(4) } }, docsExamined: 80, nreturned: 2, millis: 7 }
        {"op":"remove","ns":"shop.orders","command":{"q":{"n":1}},"millis":{"$numberInt":"3"},"ts":{"$date":"2025-01-01T00:00:00Z"}}
        """;

    private static readonly string Log = string.Join(
        '\n',
        [
            .. Enumerable
                .Range(1, 20)
                .Select(n =>
                    Slow(
                        "command",
                        n % 2 == 0
                            ? $$$"""{"find":"orders","filter":{"email":"secret{{{n}}}","n":{"$in":[1,2,{{{n}}}]}},"sort":{"at":-1}}"""
                            : """{"find":"orders","filter":{"n":{"$in":[1]},"email":"$secret"},"sort":{"at":-1},"limit":5}""",
                        n,
                        "\"planSummary\":\"COLLSCAN\",\"docsExamined\":500,\"nreturned\":5,")),
            Slow("command", """{"find":"orders","filter":{"email":"x","n":{"$in":[1]}},"sort":{"at":1}}""", 1),
            Slow("update", """{"q":{"n":1},"u":{"$set":{"a":1}}}""", 50, "\"planSummary\":\"IXSCAN { n: 1 }\","),
            Slow("command", """{"update":"orders","ordered":true}""", 51, space: "shop.$cmd"),
            Slow("command", """{"hello":1}""", 10_000, space: "admin.$cmd"),
            Slow(
                "command",
                """{"getMore":77,"collection":"orders"}""",
                9000,
                "\"originatingCommand\":{\"aggregate\":\"orders\",\"pipeline\":[{\"$changeStream\":{}}]},"),
            """{"t":{"$date":"2025-01-01T00:00:00Z"},"ctx":"listener","msg":"Connection accepted"}""",
            "not json",
            Slow("command", """{"find":"orders"}""", 1)[..90],
        ]);

    [Fact]
    public void ReadFile_GroupsByShapeAndCountsAnUpdateOnce()
    {
        var log = Read(Encoding.UTF8.GetBytes(Log));

        Assert.Equal(
            [("find", 20L, 210L, 19L), ("update", 1, 50, 50), ("find", 1, 1, 1)],
            log.Shapes.Select(s => (s.Operation, s.Count, s.TotalMs, s.P95Ms)));
        Assert.Equal(
            (100, "db.orders.createIndex({ email: 1, n: 1, at: -1 })"),
            (log.Shapes[0].ExaminedPerReturned, log.Shapes[0].SuggestedIndex));
        Assert.Null(log.Shapes[1].SuggestedIndex);
        Assert.Equal((2, 1, 2, 27), (log.Chatter, log.Repeats, log.Unreadable, log.FirstUnreadableLine));
        Assert.DoesNotContain("secret", ResultJson.Write(log));
    }

    [Fact]
    public void ReadFile_GzippedOrAsWindowsSavesIt_IsTheSame()
    {
        using var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionMode.Compress))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Log));
        }

        byte[][] forms =
        [
            zipped.ToArray(),
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Log.Replace("\n", "\r\n"))],
            [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(Log)],
        ];

        Assert.All(forms, form =>
            Assert.Equal(ResultJson.Write(Read(Encoding.UTF8.GetBytes(Log))), ResultJson.Write(Read(form))));
    }

    [Fact]
    public void ReadFile_RewrittenByJqOrAnEditor_IsTheSame()
    {
        var whole = Log.Split('\n')[..^2];
        var pretty = whole.Select(line => JsonNode.Parse(line).ToJsonString(ResultJson.Options)).ToList();
        string[] forms =
        [
            $"\uFEFF[{string.Join(',', whole)}]",
            $"[\n{string.Join(",\n", pretty)}\n]",
            string.Join('\n', pretty),
            string.Join(",\n", whole),
            string.Join('\r', whole),
            string.Join('\n', whole.Select(line => $"[pod/mongo-0] {line}")),
        ];
        static string Summary(string text) => ResultJson.Write(Read(Encoding.UTF8.GetBytes(text)));

        Assert.Contains("\"operations\": 22", Summary(string.Join('\n', whole)));
        Assert.All(forms, form => Assert.Equal(Summary(string.Join('\n', whole)), Summary(form)));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("[", "]")]
    public void ReadFile_InALegacyCodePage_IsReadWithOneNotice(string before, string after)
    {
        var line = Slow(
            "command", """{"find":"orders","filter":{"é":1}}""", 5, "\"planSummary\":\"IXSCAN { é: 1 }\",");
        var notices = new List<string>();

        var log = Read(Encoding.Latin1.GetBytes($"{before}{line},\n{line}{after}"), notices.Add);

        Assert.Equal((2, "IXSCAN { é: 1 }"), (Assert.Single(log.Shapes).Count, log.Shapes[0].Plan));
        Assert.Contains("read as Windows-1252", Assert.Single(notices));
    }

    [Fact]
    public void ReadFile_LineLongerThanTheBuffer_IsCountedAndPassedOver()
    {
        var log = Read(Encoding.UTF8.GetBytes($"{Log}\n{new string('x', 9_000_000)}\n{Log}"));

        Assert.Equal((44, 5), (log.Operations, log.Unreadable));
    }

    [Fact]
    public void ReadFile_ProfileDump_InShellSyntaxOrExtendedJson() =>
        Assert.Equal(
            [("find", 7L, 40.0), ("delete", 3, (double?)null)],
            Read(Encoding.UTF8.GetBytes(Profile)).Shapes.Select(s => (s.Operation, s.TotalMs, s.ExaminedPerReturned)));

    [Fact]
    public void ReadFile_EverySample_IsReadWhole() => Assert.All(Directory.GetFiles(Sandbox.Sample("logs")), file =>
        {
            var log = SlowLogWorkflow.ReadFile(file, _ => { }, default);

            Assert.Equal(0, log.Unreadable);
            Assert.NotEmpty(log.Shapes);
            if (file.EndsWith(".log", StringComparison.Ordinal))
            {
                Assert.Equal(
                    File.ReadLines(file).Count(line => line.Contains("\"Slow query\"")),
                    log.Operations + log.Chatter + log.Repeats);
            }
        });

    [Fact]
    public void ReadFile_DeepNestingOrAnOldLog_IsRefused()
    {
        Assert.Equal(
            3,
            Read(
                Encoding.UTF8.GetBytes(Log + "\n" + Slow("command", "{\"find\":" + new string('[', 100_000), 1))).Unreadable);
        Assert.Contains(
            "4.4 or later",
            Assert
                .Throws<InputException>(() =>
                    Read("2019-01-01T00:00:00 I COMMAND [conn1] command shop.orders 120ms"u8.ToArray()))
                .Message);
    }

    [Fact]
    public async Task Uri_ReadsSystemProfileAndWritesNothing()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = new Sandbox();

        (await sandbox.RunAsync($"slowlog --uri {server.Uri} --database shop")).Expect(
            2,
            "shop.system.profile is empty");

        Assert.DoesNotContain("shop", server.Client.ListDatabaseNames().ToList());
    }

    private static string Slow(
        string type,
        string command,
        int milliseconds,
        string more = "",
        string space = "shop.orders") =>
        $$$"""{"t":{"$date":"2025-01-01T00:00:00Z"},"ctx":"conn1","msg":"Slow query","attr":{"type":"{{{type}}}","ns":"{{{space}}}","command":{{{command}}},{{{more}}}"durationMillis":{{{milliseconds}}}}}""";

    private static SlowLogSummary Read(byte[] content, Action<string> notice = null)
    {
        using var sandbox = new Sandbox();
        return SlowLogWorkflow.ReadFile(sandbox.Write("mongod.log", content), notice ?? (_ => { }), default);
    }
}
