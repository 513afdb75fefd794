using System.Text.Json;
using SchemaBench.Analysis;
using SchemaBench.Cli;
using SchemaBench.Inputs;
using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Studies;

namespace SchemaBench.Tests.Compatibility;

/// <summary>Each list in Fixtures/41cccdb was taken from a build of that release. Lines may be added, and none lost.</summary>
public class ReleaseTests
{
    [Fact]
    public void PublicMembers_AreAllThere() => AssertKeeps(
        "public-members.txt",
        new[] { typeof(Study), typeof(SchemaBenchApp), typeof(BuiltInStudies) }.SelectMany(type => Surface.PublicMembers(type.Assembly)));

    [Fact]
    public void CommandsAndFlags_AreAllThere()
    {
        var root = SchemaBenchApp.CreateRoot(new App([], new BenchmarkCatalog(null), default));

        AssertKeeps("flags.txt", root.Subcommands.SelectMany(command =>
            command.Options.Select(option => $"{command.Name} {option.Name}").Prepend(command.Name)));
    }

    [Fact]
    public void ExitCodes_KeepTheirNumbers() => Assert.Equal(
        [0, 1, 2, 3, 130], [ExitCode.Fine, ExitCode.Fault, ExitCode.BadInput, ExitCode.NoServer, ExitCode.Interrupted]);

    [Fact]
    public void JsonFields_AreAllThere()
    {
        var options = new JsonSerializerOptions(ResultJson.Options) { TypeInfoResolver = JsonSerializerOptions.Default.TypeInfoResolver };
        (string Name, Type Type)[] outputs =
        [
            ("result", typeof(RunResult)), ("comparison", typeof(Comparison)), ("explain", typeof(ExplainReport)),
            ("slowlog", typeof(SlowLogSummary)), ("list", typeof(StudyListing)),
        ];

        AssertKeeps("json-fields.txt", outputs.SelectMany(output => Surface.JsonFields(output.Type, options, output.Name)));
    }

    [Fact]
    public async Task BenchmarkNames_AreAllThere()
    {
        using var sandbox = new Sandbox();

        AssertKeeps("benchmarks.txt", (await sandbox.RunAsync("--list flat")).Expect(0).Output.Split('\n'));
    }

    [Fact]
    public void StudiesDesignsAndSettings_KeepTheirNames() => AssertKeeps(
        "names.txt",
        from study in BuiltInStudies.All()
        from name in study.Designs
            .SelectMany(design => design.Handlers.Keys.Select(operation => $"{design.Name}/{operation}"))
            .Concat(study.Settings.Select(setting => setting.Name))
        select $"{study.Name}/{name}");

    [Fact]
    public void SavedRun_OpensWhole()
    {
        var path = Sandbox.InRepository("tests/SchemaBench.Tests/Fixtures/format-1/result.json");

        var written = JsonElement.Parse(ResultJson.Write(ResultReader.Read(path)));

        Assert.Empty(Values(JsonElement.Parse(File.ReadAllText(path)), "").Except(Values(written, "")));
    }

    private static IEnumerable<string> Values(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Values(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany((item, i) => Values(item, $"{path}[{i}]")),
        _ => [$"{path}={json}"],
    };

    private static void AssertKeeps(string list, IEnumerable<string> now)
    {
        var released = File.ReadAllLines(Sandbox.InRepository($"tests/SchemaBench.Tests/Fixtures/41cccdb/{list}"));

        Assert.NotEmpty(released);
        Assert.Empty(released.Except(now));
    }
}
