using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary><c>slowlog</c> on a gigabyte in which every line is a slow query, the worst case for it.</summary>
internal static class SlowLogRate
{
    public const long Size = 1L << 30;
    public const int Collections = 50;

    public static async Task RunAsync()
    {
        using var folder = DataFolder.Temporary();
        var path = Path.Combine(folder.Path, "mongod.log");
        WriteLog(path);

        var runs = new List<string[]>();
        for (var i = 1; i <= 3; i++)
        {
            var (seconds, peak) = await Child.RunAsync("slowlog", path);
            runs.Add([$"{i}", Units.Number(seconds), Units.Count(Size / seconds / (1 << 20)), Units.Bytes(peak)]);
        }

        HarnessBenchmarks.Print(["run", "seconds>", "MB a second>", "peak memory>"], runs);
    }

    public static void WriteLog(string path)
    {
        using var log = new StreamWriter(path, append: false, System.Text.Encoding.ASCII, 1 << 20);
        var random = new SeededRandom(1);
        while (log.BaseStream.Position < Size)
        {
            log.WriteLine(Line(random));
        }
    }

    /// <summary>One of 150 shapes, with new literal values each time.</summary>
    private static string Line(SeededRandom random)
    {
        var collection = $"c{random.Next(Collections)}";
        var ids = string.Join(',', Enumerable.Range(0, random.Next(1, 12)).Select(_ => random.Next(1_000_000)));
        var query = random.Next(3) switch
        {
            0 => $$"""
                "find":"{{collection}}","filter":{"email":"u{{random.Next(1_000_000)}}@example.com"},"limit":1
                """,
            1 => $$$"""
                "find":"{{{collection}}}","filter":{"product":{"$in":[{{{ids}}}]}},"sort":{"at":-1}
                """,
            _ => $$$"""
                "aggregate":"{{{collection}}}","cursor":{},
                "pipeline":[{"$match":{"shop":{{{random.Next(999)}}} }},{"$group":{"_id":"$kind","n":{"$sum":1} }}]
                """,
        };
        return $$$"""
            {"t":{"$date":"2025-03-27T09:00:00.000+00:00"},"s":"I",  "c":"COMMAND",  "id":51803,
            "ctx":"conn{{{random.Next(500)}}}","msg":"Slow query",
            "attr":{"type":"command","ns":"shop.{{{collection}}}","appName":"shop",
            "command":{ {{{query}}},"lsid":{"id":{"$uuid":"00000000-0000-4000-8000-000000000000"}},"$db":"shop"},
            "planSummary":"COLLSCAN","keysExamined":0,"docsExamined":{{{random.Next(900_000)}}},
            "cursorExhausted":true,"numYields":9,"nreturned":{{{random.Next(100)}}},
            "queryHash":"0A1B2C3D","planCacheKey":"4E5F6A7B","reslen":2048,
            "locks":{"FeatureCompatibilityVersion":{"acquireCount":{"r":10}},"Global":{"acquireCount":{"r":10}},
            "Mutex":{"acquireCount":{"r":1}} },"storage":{},"remote":"127.0.0.1:50000",
            "protocol":"op_msg","durationMillis":{{{random.Next(100, 5000)}}} }}
            """.ReplaceLineEndings("");
    }
}
