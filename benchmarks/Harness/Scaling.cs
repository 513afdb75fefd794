using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>Time and the tool's own memory for <c>verify</c>, at one size and at ten times that.</summary>
internal static class Scaling
{
    public static async Task RunAsync()
    {
        using var folder = DataFolder.Temporary();
        HarnessBenchmarks.Print(
            ["data", "time>", "at 10x>", "ratio>", "memory>", "at 10x>"],
            [
                await MeasureAsync("portfolio, 0.2 and 2 million bars", Portfolio),
                await MeasureAsync("generated, 0.5 and 5 million documents", times => Generated(folder.Path, times)),
                await MeasureAsync("imported, 0.1 and 1 GB of JSON", times => Imported(folder.Path, times)),
            ]);
    }

    private static async Task<string[]> MeasureAsync(string name, Func<int, string[]> arguments)
    {
        using var output = DataFolder.Temporary();
        var small = await Child.RunAsync(["verify", .. arguments(1), "--out", Path.Combine(output.Path, "1")]);
        var large = await Child.RunAsync(["verify", .. arguments(10), "--out", Path.Combine(output.Path, "10")]);
        return
        [
            name, $"{small.Seconds:F1} s", $"{large.Seconds:F1} s", Units.Ratio(large.Seconds / small.Seconds),
            Units.Bytes(small.PeakBytes), Units.Bytes(large.PeakBytes),
        ];
    }

    private static string[] Portfolio(int times) =>
    [
        "portfolio", "--scale", "large", "--design", "local-field", "--operation", "report",
        "--set", "customers=1000", "--set", $"minutes={48 * times}",
    ];

    private static string[] Generated(string folder, int times) => Study(folder, $$"""
        { count: {{500_000 * times}}, fields: { _id: sequence, name: { fake: name.fullName },
            total: { double: [1, 500] }, at: { date: [2020-01-01, 2026-01-01] } } }
        """);

    private static string[] Imported(string folder, int times)
    {
        using var file = File.CreateText(Path.Combine(folder, "orders.jsonl"));
        var random = new SeededRandom(1);
        var note = new string('n', 200);
        for (long n = 0; file.BaseStream.Position < times * (1L << 30) / 10; n++)
        {
            var lines = string.Join(',', Enumerable.Range(0, 5).Select(_ =>
                $$"""{"sku":"S{{random.Next(99_999)}}","count":{{random.Next(1, 9)}},"price":{{random.Next(99)}}.5}"""));
            file.Write($$"""{"_id":{"$oid":"{{n:x24}}"},"at":{"$date":"2025-03-27T09:00:00Z"},""");
            file.WriteLine($$""" "note":"{{note}}","lines":[{{lines}}]}""");
        }

        return Study(folder, "{ file: orders.jsonl }");
    }

    private static string[] Study(string folder, string orders)
    {
        var path = Path.Combine(folder, "study.yaml");
        File.WriteAllText(path, $$"""
            data:
              orders: {{orders}}
            operations: { by-id: { parameters: { id: { ref: orders._id } } } }
            designs:
              plain:
                collections: { orders: { from: orders } }
                operations: { by-id: "db.orders.findOne({ _id: params.id })" }
            """);
        return [path];
    }
}
