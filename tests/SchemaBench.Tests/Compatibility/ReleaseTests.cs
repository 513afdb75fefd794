using System.Text.Json;
using SchemaBench.Analysis;
using SchemaBench.Cli;
using SchemaBench.Inputs;
using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Studies;

namespace SchemaBench.Tests.Compatibility;

/// <summary>Each release's folder in Fixtures was taken from a build of it. Lines may be added, and none lost.</summary>
public class ReleaseTests
{
    private static readonly string[] Releases = ["41cccdb", "2c37895"];

    [Fact]
    public void PublicMembers_AreAllThere() => AssertKeeps(
        "public-members.txt",
        new[] { typeof(Study), typeof(SchemaBenchApp), typeof(BuiltInStudies), typeof(SchemaBench.Testing.WorkMeter) }
            .SelectMany(type => Surface.PublicMembers(type.Assembly)));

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

    [Theory]
    [InlineData("pasted.yaml")]
    [InlineData("advised.yaml")]
    public async Task SavedStudy_GivesTheAnswersThatItGave(string name)
    {
        using var sandbox = new Sandbox();
        static IEnumerable<string> Answers(RunResult run) =>
            run.Studies[0].Cases.Select(item => $"{item.Design} {item.Operation} {item.Status} {item.AnswersDigest}");

        (await sandbox.RunAsync($"verify {Fixture($"2c37895/{name}")} --scale smoke --uri {TestServer.Uri} --out out")).Expect(0);

        Assert.Equal(Answers(ResultReader.Read(Fixture($"2c37895/{Path.ChangeExtension(name, "json")}"))), Answers(sandbox.Result()));
    }

    [Theory]
    [InlineData("format-1/result.json")]
    [InlineData("2c37895/pasted.json")]
    [InlineData("2c37895/advised.json")]
    [InlineData("2c37895/advice.json")]
    [InlineData("2c37895/load.json")]
    public void SavedRun_OpensWhole(string name)
    {
        var path = Fixture(name);

        var written = JsonElement.Parse(ResultJson.Write(ResultReader.Read(path)));

        Assert.Empty(Values(JsonElement.Parse(File.ReadAllText(path)), "").Except(Values(written, "")));
    }

    private static IEnumerable<string> Values(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Values(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany((item, i) => Values(item, $"{path}[{i}]")),
        _ => [$"{path}={json}"],
    };

    private static string Fixture(string name) => Sandbox.InRepository($"tests/SchemaBench.Tests/Fixtures/{name}");

    private static void AssertKeeps(string list, IEnumerable<string> now) => Assert.All(Releases, release =>
    {
        var released = File.ReadAllLines(Fixture($"{release}/{list}"));

        Assert.NotEmpty(released);
        Assert.Empty(released.Except(now));
    });
}
