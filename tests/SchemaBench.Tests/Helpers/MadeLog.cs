using System.Globalization;
using System.Text;
using System.Text.Json;
using SchemaBench.Analysis;
using SchemaBench.Inputs;

namespace SchemaBench.Tests;

/// <summary>Made-up log records, and what <c>slowlog</c> makes of them. In them ' stands for ".</summary>
internal static class MadeLog
{
    public const string Scan = "'planSummary':'COLLSCAN','keysExamined':0,'docsExamined':9000,'nreturned':3,";

    public static string Slow(
        string command,
        int milliseconds,
        string more = Scan,
        string type = "command",
        string space = "shop.orders",
        double second = 0,
        int connection = 1)
    {
        var time = new DateTime(2025, 1, 1).AddSeconds(second)
            .ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture);
        return ($"{{'t':{{'$date':'{time}+00:00'}},'s':'I','ctx':'conn{connection}','msg':'Slow query','attr':{{"
            + $"'type':'{type}','ns':'{space}','command':{command},{more}'durationMillis':{milliseconds}}}}}")
            .Replace('\'', '"');
    }

    public static string Find(string filter, int milliseconds, string options = "") =>
        Slow($"{{'find':'orders','filter':{filter}{options}}}", milliseconds);

    /// <summary>As a JSON string.</summary>
    public static string Quoted(string text) => JsonSerializer.Serialize(text, Results.ResultJson.Options);

    public static SlowLogSummary Read(params IEnumerable<string> lines) =>
        Read(Encoding.UTF8.GetBytes(string.Join('\n', lines)));

    public static SlowLogSummary Read(byte[] content, Action<string> notice = null)
    {
        var tally = new SlowLogTally();
        using var stream = new PeekStream(new MemoryStream(content));
        SlowLogReader.Read(stream, "made.log", new(tally.Add, tally.AddUnreadable), notice ?? (_ => { }), default);
        return tally.Summary();
    }

    /// <summary>Each shape as its operation, count, total time, query and suggested index.</summary>
    public static IEnumerable<string> Lines(this SlowLogSummary log) => log.Shapes.Select(shape =>
        $"{shape.Operation} {shape.Count}x {shape.TotalMs} {shape.Shape} {shape.SuggestedIndex}"
            .Replace('"', '\'')
            .TrimEnd());
}
