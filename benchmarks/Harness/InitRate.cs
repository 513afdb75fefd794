using MongoDB.Bson;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary><c>init --from</c> on a gigabyte of data and a gigabyte in which every line is a slow query.</summary>
internal static class InitRate
{
    private static readonly byte[] EndOfRun = [0xFF, 0xFF, 0xFF, 0xFF];

    public static async Task RunAsync()
    {
        using var folder = DataFolder.Temporary();
        var (log, archive) = (Path.Combine(folder.Path, "mongod.log"), Path.Combine(folder.Path, "shop.archive"));
        SlowLogRate.WriteLog(log);
        WriteArchive(archive);

        var runs = new List<string[]>();
        for (var i = 1; i <= 3; i++)
        {
            var study = Path.Combine(folder.Path, $"shop{i}.yaml");
            var (seconds, peak) = await Child.RunAsync("init", study, "--from", archive, "--log", log);
            runs.Add([$"{i}", Units.Number(seconds), Units.Bytes(peak)]);
        }

        HarnessBenchmarks.Print(["run", "seconds>", "peak memory>"], runs);
    }

    /// <summary>An archive is the worst case, since it is read up to its last collection.</summary>
    private static void WriteArchive(string path)
    {
        static BsonDocument Named(int number) => new() { ["db"] = "shop", ["collection"] = $"c{number}" };

        using var file = new BufferedStream(File.Create(path), 1 << 20);
        var numbers = Enumerable.Range(0, SlowLogRate.Collections).ToList();
        file.Write([0x6D, 0xE2, 0x99, 0x81, .. new BsonDocument("version", "0.1").ToBson()]);
        file.Write([.. numbers.SelectMany(number => Named(number).ToBson()), .. EndOfRun]);
        foreach (var number in numbers)
        {
            file.Write(Named(number).ToBson());
            for (long id = 0, size = 0; size < SlowLogRate.Size / SlowLogRate.Collections; id++)
            {
                var bytes = new BsonDocument { ["_id"] = id, ["email"] = $"u{id}", ["text"] = $"{id,400}" }.ToBson();
                file.Write(bytes);
                size += bytes.Length;
            }

            file.Write([.. EndOfRun, .. Named(number).Add("EOF", true).ToBson(), .. EndOfRun]);
        }
    }
}
