using SchemaBench.Analysis;
using SchemaBench.Reports;
using SchemaBench.Workflows;

namespace SchemaBench.Tests.Analysis;

public sealed class LogComparisonTests : IDisposable
{
    private const int Hour = 3600;
    private const int Day = 24 * Hour;
    private const string ByShop = "{'find':'orders','filter':{'shop':1}}";
    private const string ByDay = "{'find':'orders','filter':{'day':1}}";
    private const string GetMore = "{'getMore':1,'collection':'orders'}";
    private const string Scan = MadeLog.Scan;
    private const string Seek = "'planSummary':'IXSCAN { shop: 1 }','keysExamined':3,'docsExamined':3,'nreturned':3,";
    private const string Routed = "'nShards':2,'keysExamined':0,'docsExamined':0,'nreturned':3,";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(40, 900, Scan, 40, 120, Seek, "Better")]
    [InlineData(40, 120, Seek, 40, 900, Scan, "Worse")]
    [InlineData(40, 120, Scan, 40, 120, Seek, "Better")]
    [InlineData(40, 120, Scan, 40, 150, Scan, "Same")]
    [InlineData(40, 120, Scan, 40, 900, Scan, "Worse")]
    [InlineData(40, 10, Scan, 40, 25, Scan, "Unclear")]
    [InlineData(40, 0, Seek, 40, 1, Seek, "Same")]
    [InlineData(40, 120, Scan, 40, 900, Seek, "Unclear")]
    [InlineData(400, 120, Scan, 4, 900, Seek, "Better")]
    [InlineData(2, 900, Scan, 2, 120, Seek, "Unclear")]
    [InlineData(400, 900, Scan, 2, 120, Seek, "Rarer")]
    [InlineData(40, 120, Scan, 400, 120, Scan, "Commoner")]
    [InlineData(3, 120, Scan, 7, 120, Scan, "Same")]
    [InlineData(40, 900, Routed, 40, 120, Routed, "Better")]
    [InlineData(40, 120, Scan, 40, 120, Routed, "Same")]
    public void Shape_ChangesOnlyAsFarAsItsEntriesShow(
        int oldCount, int oldMs, string oldWork, int count, int ms, string work, string expected)
    {
        var logs = Compare(Requests(oldCount, oldMs, oldWork), Requests(count, ms, work, from: Day));

        Assert.Equal(expected, Assert.Single(logs.Shapes).Change.ToString());
    }

    [Fact]
    public void OneStall_MakesNothingWorse()
    {
        var stall = MadeLog.Slow(ByShop, 9000, second: Day);

        var shape = Compare(Requests(6, 120), [.. Requests(5, 120, from: Day), stall]).Shapes[0];

        Assert.Equal((ShapeChange.Unclear, 1600), (shape.Change, shape.After.MeanMs));
    }

    [Fact]
    public void LogsOfDifferentLengths_AreComparedByTheHour_UnlessOneIsTooShort()
    {
        var longer = Compare(Requests(50, 120), Requests(500, 120, from: Day, length: 10 * Hour)).Shapes[0];
        var brief = Compare(Requests(50, 120), Requests(50, 120, from: Day, length: 20));

        Assert.Equal(
            (ShapeChange.Same, 50, 50), (longer.Change, longer.Before.RequestsPerHour, longer.After.RequestsPerHour));
        Assert.Equal((ShapeChange.Same, null), (brief.Shapes[0].Change, brief.Shapes[0].After.RequestsPerHour));
        Assert.DoesNotContain("requests/hour", TerminalWriter.Write(LogComparisonReport.Build(brief, 10)));
    }

    [Theory]
    [InlineData(50, Hour, null)]
    [InlineData(2, Hour, "so rare")]
    [InlineData(50, 90, "so short")]
    public void MissingShape_HasGone_WithADoubtWhereChanceWouldDo(int count, int length, string doubt)
    {
        var logs = Compare(Requests(count, 900), Requests(5, 120, from: Day, length: length, command: ByDay));

        var gone = Assert.Single(logs.Shapes, shape => shape.Change == ShapeChange.Gone);
        Assert.Contains("day", Assert.Single(logs.Shapes, shape => shape.Change == ShapeChange.New).Shape);
        Assert.Matches(doubt ?? "^$", gone.Note ?? "");
        Assert.Contains("now too quick to be logged", MarkdownWriter.Write(LogComparisonReport.Build(logs, 10)));
    }

    [Fact]
    public void LaterBatches_AreNoRequests()
    {
        var batches = Enumerable.Range(0, 80).Select(i => MadeLog.Slow(
            GetMore, 100, $"'originatingCommand':{ByShop},'cursorid':{i / 2},", second: Day));
        var nameless = Requests(9, 100, "", Day, command: GetMore);

        var shapes = Compare(Requests(40, 300), [.. Requests(40, 100, from: Day), .. batches, .. nameless]).Shapes;

        Assert.Equal(
            [("find", ShapeChange.Same, 40, 300), ("getMore", ShapeChange.Unclear, null, null)],
            shapes.Select(shape => (shape.Operation, shape.Change, shape.After.Requests, shape.After.MeanMs)));
    }

    [Fact]
    public void LowerSlowms_MakesNothingBetter()
    {
        var logs = Compare(Requests(20, 300), [.. Requests(20, 300, from: Day), .. Requests(500, 4, from: Day)]);

        Assert.Equal(ShapeChange.Unclear, logs.Shapes[0].Change);
        Assert.Contains("slowms", Assert.Single(logs.Warnings));
    }

    [Theory]
    [InlineData(2 * Day, Scan, null)]
    [InlineData(Day, Scan, "same entries")]
    [InlineData(0, Scan, "swapped")]
    [InlineData(Day + 600, Scan, "overlap")]
    [InlineData(2 * Day, Routed, "Only one of the logs is of a mongos")]
    public void LogsThatDoNotFit_GetAWarning(int from, string work, string warning)
    {
        var logs = Compare(Requests(9, 120, from: Day), Requests(9, 120, work, from));

        Assert.Equal(warning is null ? 0 : 1, logs.Warnings.Count);
        Assert.All(logs.Warnings, each => Assert.Contains(warning, each));
    }

    [Fact]
    public async Task Command_PrintsJson_AndRefusesWhatIsNoPairOfLogs()
    {
        sandbox.Write("old.log", string.Join('\n', Requests(9, 120, Routed)));
        sandbox.Write("quiet.log", """{"t":{"$date":"2025-02-01T00:00:00Z"},"ctx":"main","msg":"Ready"}""");
        sandbox.Write("empty.log", "");

        var outcome = await sandbox.RunAsync("slowlog quiet.log --base old.log --format json");

        var json = outcome.Expect(0, "no slow operation").Json();
        Assert.Equal(
            Docs.DocPage.Squeeze("""
                { "namespace": "shop.orders", "operation": "find", "shape": "{ filter: { shop: \"?\" } }",
                  "change": "gone", "note": "The other log is so short that it may lack this shape by chance.",
                  "before": { "requests": 9, "requestsPerHour": 9, "totalMs": 1080, "p95Ms": 120, "plan": null,
                    "suggestedIndex": null, "meanMs": 120, "meanExamined": null },
                  "after": null }
                """),
            Docs.DocPage.Squeeze(json.GetProperty("shapes")[0].GetRawText()));
        (await sandbox.RunAsync("slowlog empty.log --base old.log")).Expect(2, "empty.log is empty");
        (await sandbox.RunAsync("slowlog --base old.log")).Expect(2, "--base needs one later log");
        (await sandbox.RunAsync("slowlog - --base -")).Expect(2, "only one of the two logs");
    }

    /// <summary>Two or more, spread evenly over so many seconds.</summary>
    private static IEnumerable<string> Requests(
        int count, int ms, string work = Scan, int from = 0, int length = Hour, string command = ByShop) =>
        Enumerable.Range(0, count)
            .Select(i => MadeLog.Slow(command, ms, work, second: from + (i * length / (count - 1))));

    private LogComparison Compare(IEnumerable<string> before, IEnumerable<string> after)
    {
        MeasuredLog Read(IEnumerable<string> lines) =>
            SlowLogWorkflow.MeasureFile(sandbox.Write("made.log", string.Join('\n', lines)), _ => { }, default);

        return LogComparison.Of(Read(before), Read(after));
    }
}
