using System.Text.Json;
using SchemaBench.Files;
using SchemaBench.Results;

namespace SchemaBench.Comparing;

/// <summary>One side of a comparison.</summary>
/// <param name="Name">What the user called it.</param>
/// <param name="Measurements">Its cases.</param>
/// <param name="Machine">Equal for the same machine; null if unknown.</param>
/// <param name="Run">Null for plain BenchmarkDotNet reports.</param>
internal sealed record Side(string Name, IReadOnlyList<Measurement> Measurements, string? Machine, RunResult? Run)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>From a run's folder, a <c>result.json</c>, or a file or folder of BenchmarkDotNet's JSON.</summary>
    public static Side Read(string path)
    {
        if (File.Exists(Path.Combine(path, RunFolder.ResultName)))
        {
            return Of(path, ResultReader.Read(path));
        }

        if (Directory.Exists(path))
        {
            return BenchmarkDotNetReader.ReadFolder(path);
        }

        var json = JsonFile.Read(path);
        return json.Field("formatVersion").ValueKind == JsonValueKind.Undefined
            ? BenchmarkDotNetReader.Read(json, path)
            : Of(path, ResultReader.From(json, path));
    }

    public static Side Of(string name, RunResult run) =>
        new(
            name,
            [
                .. from study in run.Studies
                from item in study.Cases
                select new Measurement($"{study.Name}/{item.Design}/{item.Label()}", item.Status)
                {
                    Message = item.Message,
                    AnswersDigest = item.AnswersDigest,
                    Time = item.Time,
                    AllocatedBytes = item.AllocatedBytes,
                    AllocatedIsAverage = item.AllocatedIsAverage,
                    Work = item.Work,
                    Commands = item.Commands,
                },
            ],
            run.Environment.Machine is { Id: not null } machine
                ? $"{machine.Id} {machine.Processor} {machine.Cores}"
                : null,
            run);
}
