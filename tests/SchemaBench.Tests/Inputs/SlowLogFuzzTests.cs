using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Queries;
using SchemaBench.Reports;
using SchemaBench.Results;
using static SchemaBench.Tests.MadeLog;

namespace SchemaBench.Tests.Inputs;

/// <summary>Each runs a fixed number of seeded rounds, or for SCHEMABENCH_FUZZ_SECONDS if that is set.</summary>
public class SlowLogFuzzTests
{
    private static readonly string[] Records =
    [
        Find("{'a':{'$in':[1,{'$regularExpression':{'pattern':'^x','options':''}}]}}", 120, ",'sort':{'b':-1}"),
        Find("{'a':{'$regex':'^x','$options':'s'},'b':{'$elemMatch':{'c':1}}}", 130, ",'collation':{'locale':'en'}"),
        Find("{'$and':[{'a':{'$all':[1]}},{'$expr':{'$eq':['$a','x']}}]}", 140, ",'hint':'a_1'"),
        Slow("{'q':{'a':{'$oid':'0123456789abcdef01234567'}},'u':{}}", 150, type: "update", second: 1),
        Slow("{'update':'orders','updates':[{'q':{'a':1}}]}", 900, "'nShards':2,", space: "shop.$cmd", second: 2),
        Slow("{'bulkWrite':1,'nsInfo':[{'ns':'shop.orders'}]}", 300, "", space: "admin.$cmd"),
        Slow(
            "{'getMore':5}",
            160,
            "'originatingCommand':{'distinct':'orders','key':'a'},'planSummary':'IXSCAN { a: 1 }',"),
        Slow(
            "{'aggregate':'orders','pipeline':[{'$match':{'a':1}},{'$sort':{'b':1}},{'$unionWith':'c'},"
                + "{'$lookup':{'from':'b','as':'c','pipeline':[{'$limit':1}]}}]}",
            170,
            "'resolvedViews':[{'viewNamespace':'shop.orders','dependencyChain':['orders','b']}],"),
    ];

    private static readonly string[] Profile =
    [
        "{ op: 'query', ns: 'a.b', query: { $query: { a: /^x/ }, $orderby: { b: 1 } },\n"
            + "nscanned: Long('5'), millis: 7 }",
        "{ op: 'update', ns: 'a.b', query: { a: 1 }, collation: { locale: 'en' },\n"
            + "ts: ISODate('2020-01-01'), millis: 8 }",
        "{ op: 'command', ns: 'a.$cmd', command: { group: { ns: 'b', cond: { a: 1 } } }, millis: 9,\n"
            + "execStats: { inputStage: { stage: 'IXSCAN', keyPattern: { a: 1 } } } }",
    ];

    private static readonly string[] Troubles =
    [
        "{", "}", "[", "]", "\"", "'", "`", "\\", "/", ",", ":", "\n", "\r", "\0", "é", "\\ud800", "\\u0000",
        "\"\"", "... ", new('[', 150), string.Concat(Enumerable.Repeat("{\"a\":", 120)),
    ];

    private static readonly string[] Values =
    [
        "null", "true", "-1", "0", "1e999", "99999999999999999999", "{}", "[]", "[[]]", "[{}]", "\"\"", "\"$\"",
        "\".\"", "\"$a\"", "\"^\"", "\"i\"", "\"###\"", "\"\\ud800\"", "\"a\\u0000\"", "{\"$date\":1e30}",
        "{\"$minKey\":1}", "{\"$numberDecimal\":\"1e6000\"}", "{\"$numberDecimal\":\"NaN\"}",
        "{\"$numberDouble\":\"NaN\"}",
        "{\"$date\":{\"$numberLong\":\"9223372036854775807\"}}", "{\"$binary\":{\"base64\":\"\",\"subType\":\"04\"}}",
    ];

    private static readonly Regex Token = new("\"[^\"]*\"|-?[0-9]+");

    [Fact]
    public void Read_DamagedFile_GivesAReportOrAMessage()
    {
        List<byte[]> files =
        [
            .. WrappedLogTests.Wrappers.Values.Select(wrap => Encoding.UTF8.GetBytes(wrap(Records))),
            Encoding.UTF8.GetBytes(string.Join('\n', Profile)),
            [.. Profile.SelectMany(text => ShellReader.ReadValue(text).AsBsonDocument.ToBson())],
        ];
        Fuzz(500, random =>
        {
            // The profiler's two files are as likely as all the logs.
            var file = files[random.Next(2) == 0 ? random.Next(files.Count) : files.Count - 1 - random.Next(2)];
            var damaged = Enumerable.Range(0, random.Next(1, 5)).Aggregate(file, (bytes, _) => Damage(bytes, random));
            var error = Record.Exception(() => Report(Read(damaged)));
            Assert.True(error is null or InputException, $"{error}\n{Encoding.Latin1.GetString(damaged)}");
        });
    }

    [Fact]
    public void Read_OddValues_GivesWhatParsingEachRecordWholeDoes()
    {
        var tokens = Token.Matches(string.Concat(Records)).Select(match => match.Value).Distinct().ToArray();
        var reader = new LogRecordReader();
        Fuzz(5000, random =>
        {
            var record = Records[random.Next(Records.Length)];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var all = Token.Matches(record);
                var token = all[random.Next(all.Count)];
                var others = random.Next(2) == 0 ? Values : tokens;
                record = token.Result("$`") + others[random.Next(others.Length)] + token.Result("$'");
            }

            // What no server could write need only be survived, and must not be remembered for other records.
            var whole = ParsedIfPossible(record);
            if ((whole is null ? new() : reader).TryRead(Encoding.UTF8.GetBytes(record), out var quick)
                && quick is { } operation)
            {
                var expected = whole is null ? operation : LoggedOperation.Logged(whole) ?? operation;
                Assert.True(expected.Query == operation.Query, $"{record}\n{expected}\n{operation}");
                var tally = new SlowLogTally();
                tally.Add(operation);
                Report(tally.Summary());
            }
        });
    }

    /// <summary>Null if the record has a field twice, or a name or value that BSON can't hold.</summary>
    private static BsonDocument ParsedIfPossible(string record)
    {
        try
        {
            _ = JsonElement.Parse(record, new() { AllowDuplicateProperties = false });
            return ShellReader.ReadValue(record) as BsonDocument;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ShellSyntaxException)
        {
            return null;
        }
    }

    private static void Fuzz(int rounds, Action<Random> round)
    {
        var seconds = Environment.GetEnvironmentVariable("SCHEMABENCH_FUZZ_SECONDS") ?? "0";
        var limit = TimeSpan.FromSeconds(int.Parse(seconds, CultureInfo.InvariantCulture));
        var clock = Stopwatch.StartNew();
        var seed = 0;
        while (seed < rounds || clock.Elapsed < limit)
        {
            round(new Random(seed++));
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{seed} rounds");
    }

    private static void Report(SlowLogSummary log)
    {
        Assert.All(log.Shapes, shape => Assert.InRange(shape.P95Ms, 0, shape.TotalMs));
        Assert.Contains("\"shapes\"", ResultJson.Write(log));
        Assert.Contains("slow operation", MarkdownWriter.Write(SlowLogReport.Build(log, 10)));
    }

    private static byte[] Damage(byte[] file, Random random)
    {
        var at = random.Next(file.Length + 1);
        var end = Math.Min(file.Length, at + random.Next(30));
        byte[] Any(string[] texts) => Encoding.UTF8.GetBytes(texts[random.Next(texts.Length)]);
        return random.Next(7) switch
        {
            0 => file[..at],
            1 => [.. file[..at], .. file[end..]],
            2 => [.. file[..end], .. file[at..]],
            3 => [.. file[..at], .. Any(Troubles), .. file[at..]],
            4 => [.. file[..at], .. Any(Values), .. file[Math.Min(end, at + 3)..]],
            _ => [.. file[..at], (byte)random.Next(random.Next(2) == 0 ? 20 : 256), .. file[Math.Min(end, at + 1)..]],
        };
    }
}
