using SchemaBench.Inputs;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>The quickest of reads and writes, as a plain statement and as a script that sends the same.</summary>
internal static class ScriptOverhead
{
    private const string Study = """
        data:
          rows: { count: 5000, fields: { _id: { sequence: 1 }, n: { int: [1, 9] } } }
        operations:
          read: { parameters: { id: { ref: rows._id } } }
          write: { parameters: { id: { ref: rows._id } } }
        designs:
          plain:
            collections: &rows { rows: { from: rows } }
            operations:
              read: "db.rows.find({ _id: params.id })"
              write: "db.rows.updateOne({ _id: params.id }, { $inc: { n: 1 } })"
          script:
            collections: *rows
            operations:
              read: "const filter = { _id: params.id }; db.rows.find(filter)"
              write: "const filter = { _id: params.id }; db.rows.updateOne(filter, { $inc: { n: 2 - 1 } })"
          reads-its-result:
            collections: *rows
            operations:
              read: "db.rows.find({ _id: params.id }).toArray().filter(row => row.n > 0)"
              write: "if (db.rows.updateOne({ _id: params.id }, { $inc: { n: 1 } }).matchedCount) print('done')"
        """;

    public static async Task RunAsync()
    {
        using var folder = DataFolder.Temporary();
        File.WriteAllText(Path.Combine(folder.Path, "scripts.yaml"), Study);
        await Child.RunInAsync(folder.Path, "run", "scripts.yaml", "--out", "out");
        var cases = ResultReader.Read(Path.Combine(folder.Path, "out")).Studies[0].Cases;
        HarnessBenchmarks.Print(
            ["operation", "design", "median>", "over plain>", "95% interval>", "interpreter>"],
            cases.Select(item => (string[])
            [
                item.Operation,
                item.Design,
                Units.Time(item.Time!.MedianNs),
                $"{item.Time.Ratio:F3}",
                $"{item.Time.RatioLow:F3} to {item.Time.RatioHigh:F3}",
                $"{item.Time.InterpreterShare:P0}",
            ]));
    }
}
