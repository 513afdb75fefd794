using System.Text.Json;
using SchemaBench.Results;

namespace SchemaBench.Inputs;

/// <summary>Opens one side of a comparison.</summary>
internal static class ComparedRunReader
{
    /// <summary>From a run's folder, a <c>result.json</c>, or a file or folder of BenchmarkDotNet's JSON.</summary>
    public static ComparedRun Read(string path)
    {
        if (File.Exists(Path.Combine(path, RunResult.FileName)))
        {
            return ComparedRun.Of(path, ResultReader.Read(path));
        }

        if (Directory.Exists(path))
        {
            return BenchmarkDotNetReader.ReadFolder(path);
        }

        var json = JsonFile.Read(path);
        return json.Field("formatVersion").ValueKind == JsonValueKind.Undefined
            ? BenchmarkDotNetReader.Read(json, path)
            : ComparedRun.Of(path, ResultReader.From(json, path));
    }
}
