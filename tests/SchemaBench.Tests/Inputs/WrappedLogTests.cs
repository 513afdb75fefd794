using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SchemaBench.Results;
using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Inputs;

public class WrappedLogTests
{
    private const string Found = "find 2x 500 { filter: { 'größe😀': '?' } } db.orders.createIndex({ 'größe😀': 1 })";

    private static readonly string[] Records =
    [
        """{"t":{"$date":"2025-01-01T00:00:00Z"},"ctx":"listener","msg":"Listening","attr":{"port":27017}}""",
        Find(@"{'größe😀':'a \'}\' \\ b'}", 200),
        Find("{'größe😀':'c'}", 300),
    ];

    public static Dictionary<string, Func<string[], string>> Wrappers { get; } = new()
    {
        ["plain"] = Each(line => line),
        ["docker"] = Each(line => Docker(line + "\n")),
        ["docker, in parts"] = Each(line => string.Join('\n', Parts(line + "\n").Select(Docker))),
        ["docker, in CloudWatch"] = Each(line => $"{{\"message\":{Quoted(Docker(line + "\n"))}}}"),
        ["kubernetes"] = Each(line => $"2025-01-01T00:00:00.1Z stdout F {line}"),
        ["kubernetes, in parts"] = Each(line =>
            string.Concat(Parts(line).Select(part => $"2025-01-01T00:00:00.1Z stdout P {part}\n"))
            + "2025-01-01T00:00:00.1Z stdout F "),
        ["journald"] = Each(line => $"{{\"_PID\":\"7\",\"MESSAGE\":{Quoted(line)},\"PRIORITY\":\"6\"}}"),
        ["escaped as ASCII"] = Each(line => $"{{\"msg\":{JsonSerializer.Serialize(line)}}}"),
        ["logfmt"] = Each(line => $"level=info msg={Quoted(line)} pod=a"),
        ["labels in braces"] = Each(line => $"2025-01-01T00:00:00Z {{app=\"mongod\", pod=\"a\"}} {line}"),
        ["labels in JSON"] = Each(line => $"{{\"app\":\"mongod\"}} {line}"),
        ["syslog"] = Each(line => $"<14>1 2025-01-01T00:00:00Z bob's-host mongod 7 - [x a=\"{{\"] {line}"),
        ["columns"] = Each(line => $"EVENTS\t1735689600000\t{line}\t1735689600900"),
        ["table"] = Each(line => $"| 2025-01-01 | {line} |"),
        ["csv"] = Each(line => $"2025-01-01,\"{line.Replace("\"", "\"\"")}\",mongod"),
        ["logstash"] = Each(line => $"{{\"message\":{Quoted(line)},\"event\":{{\"original\":{Quoted(line)}}}}}"),
        ["parsed and kept"] = Each(line => $"{{\"log\":{Quoted(line)},\"parsed\":{line}}}"),
        ["cloudwatch"] = lines => Pretty(Events(lines)),
        ["cloudwatch, on one line"] = Events,
        ["getLog"] = lines => Pretty($"{{\"log\":[{string.Join(',', lines.Select(Quoted))}],\"ok\":1}}"),
        ["getLog in mongosh"] = lines =>
            "test> db.adminCommand({ getLog: 'global' })\n{\n  totalLinesWritten: 3,\n  log: [\n"
            + string.Join(",\n", lines.Select(line => $"    '{line.Replace(@"\", @"\\")}\\n'"))
            + "\n  ],\n  ok: 1\n}",
        ["strings alone"] = lines => Pretty($"[{string.Join(',', lines.Select(Quoted))}]"),
        ["google cloud"] = lines =>
            Pretty($"[{string.Join(',', lines.Select(line => $"{{\"jsonPayload\":{Sorted(line)},\"id\":1}}"))}]"),
        ["parsed in mongosh"] = Each(line => line.Replace("\"msg\"", "msg").Replace("\"ctx\"", "ctx")),
    };

    public static TheoryData<string> Names => [.. Wrappers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Read_WrappedLog_GivesWhatThePlainOneDoes(string wrapper)
    {
        var log = Read(Wrappers[wrapper](Records));

        Assert.Equal([Found], log.Lines().Select(line => line.Replace(@"\uD83D\uDE00", "😀")));
        Assert.Equal((0, 0), (log.Unreadable, log.Chatter));
    }

    [Theory]
    [InlineData("docker")]
    [InlineData("cloudwatch")]
    [InlineData("cloudwatch, on one line")]
    [InlineData("getLog in mongosh")]
    [InlineData("google cloud")]
    public void Read_WrapperLargerThanARecordMayBe_LosesNoRecord(string wrapper)
    {
        var record = Find($"{{'a':'{new string('x', 5000)}'}}", 100);

        var log = Read(Wrappers[wrapper]([.. Enumerable.Repeat(record, 2000)]));

        Assert.Equal((2000, 0), (log.Operations, log.Unreadable));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Read_RecordCutShortOrTooLong_IsCountedAndTheRestIsRead(string wrapper)
    {
        var text = Wrappers[wrapper]([Records[1], Find("{'a':'LONG'}", 777), Records[2]]);

        Check(text.Replace("777", "7,["));
        Check(text.Replace("LONG", new string('x', 5_000_000)));

        static void Check(string damaged)
        {
            var log = Read(damaged);
            Assert.Equal(500, log.Shapes.Sum(shape => shape.TotalMs));
            Assert.InRange(log.Unreadable, 1, 3);
        }
    }

    [Fact]
    public void Read_LinesThatSyslogCutShort_DoNotSwallowTheOthers()
    {
        var cuts = Enumerable.Range(1, Records[2].Length - 1).ToList();

        var log = Read(cuts.SelectMany(length => new[] { Records[2][..length], Records[1] }));

        Assert.Equal((cuts.Count, cuts.Count), (log.Operations, log.Unreadable));
    }

    [Fact]
    public void Read_LongLineOfBracesThatNeverClose_IsPassedOver()
    {
        var log = Read(string.Concat(Enumerable.Repeat("{\"a\":\"\\\"{msg", 20_000)), Records[1]);

        Assert.Equal((1, 1), (log.Operations, log.FirstUnreadableLine));
    }

    [Fact]
    public void Read_RecordInsideAnother_IsOnlyAValue()
    {
        var log = Read(
            Slow($"{{'insert':'orders','documents':[{Records[1]},{Quoted(Records[1])}]}}", 150, ""),
            Records[1].Replace("Slow query", "Slow in-progress query"),
            Records[1].Replace("Slow query", "Command failed").Replace("COLLSCAN", "Slow query"));

        Assert.Equal(["insert 1x 150 {}"], log.Lines());
    }

    [Fact]
    public void Read_AfterMuchOtherText_FindsTheRecords()
    {
        var log = Read([.. Enumerable.Repeat("2019-01-01T00:00:00 I COMMAND [conn1] { a: 1 } 9ms", 3000), Records[1]]);

        Assert.Equal((1, 3000, 1), (log.Operations, log.Unreadable, log.FirstUnreadableLine));
    }

    [Fact]
    public void Read_NumbersAsDoubles_KeepTheirValue() =>
        Assert.Equal(1200, Read(Records[2].Replace(":300", ":1.2e3")).Shapes[0].TotalMs);

    [Fact]
    public void Read_ArrayThatMongoshCutShort_SaysSo()
    {
        var notices = new List<string>();
        var text = Wrappers["getLog in mongosh"](Records).Edit("\n  ],", ",\n    ... 924 more items\n  ],");

        Assert.Equal(2, Read(Encoding.UTF8.GetBytes(text), notices.Add).Operations);
        Assert.Contains("mongosh left entries out", Assert.Single(notices));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("hello", "no line of it can be read")]
    [InlineData("{\"events\":[]}", "no line of it can be read")]
    [InlineData("\n{\"ctx\":\"a\",\"msg\":\"Slow query\",\"attr\":{", "made.log:2: This entry is cut short")]
    [InlineData("{\"ctx\":\"a\",\"msg\":\"Slow query\"}", "doesn't say what took how long")]
    [InlineData("2019-01-01T00:00:00 I COMMAND [conn1] command shop.orders 120ms", "is a text log")]
    [InlineData("PK\u0003\u0004", "a zip file")]
    [InlineData("(\u00B5/\u00FD", "not by gzip")]
    [InlineData("m\u00E2\u0099\u0081", "mongodump --archive")]
    public void Read_NothingReadable_NamesTheCause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(Encoding.Latin1.GetBytes(text))).Message);

    private static Func<string[], string> Each(Func<string, string> wrap) =>
        lines => string.Join('\n', lines.Select(wrap));

    private static string Docker(string text) => $"{{\"log\":{Quoted(text)},\"stream\":\"stdout\",\"time\":\"2025\"}}";

    private static string[] Parts(string text) => [text[..20], text[20..70], text[70..]];

    private static string Events(string[] lines) =>
        $"{{\"events\":[{string.Join(',', lines.Select(line => $"{{\"timestamp\":1,\"message\":{Quoted(line)}}}"))}]}}";

    private static string Pretty(string json) => JsonNode.Parse(json).ToJsonString(ResultJson.Options);

    private static string Sorted(string json) => JsonNode.Parse(json) is JsonObject fields
        ? $"{{{string.Join(',', fields.OrderBy(field => field.Key, StringComparer.Ordinal)
            .Select(field => $"{Quoted(field.Key)}:{Sorted(field.Value.ToJsonString(ResultJson.Options))}"))}}}"
        : json;
}
