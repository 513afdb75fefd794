using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using SchemaBench.Cli;
using SchemaBench.Measuring;
using SchemaBench.Servers;
using SchemaBench.Studies;

namespace SchemaBench.Tests.Docs;

/// <summary>The docs' commands work. Those that start with <c>dotnet</c> are left to .ci/run.</summary>
public class DocCommandTests
{
    public static TheoryData<string> Pages =>
        [.. DocPage.All.Where(page => IsInManual(page) && Runnable(page).Any()).Select(page => page.Name)];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task Page_CommandsRunInOrder_AndPrintWhatItShows(string name)
    {
        var commands = Runnable(new DocPage(name)).ToList();
        await using var own = commands.Exists(each => each.Line == "schemabench clean")
            ? await TestServer.StartOwnAsync()
            : null;
        using var sandbox = WithExamples(own?.Uri ?? TestServer.Uri);

        foreach (var command in commands)
        {
            var isExact = command is { Shown: not "", IsTimed: false };
            var line = isExact ? command.Line : Quick(command.Line);
            var needsNoShell = Regex.IsMatch(line, @"^schemabench [\w ./=:,%-]+$");
            var outcome = await (needsNoShell
                ? sandbox.RunAsync(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..])
                : sandbox.Start("sh", "-c", line).EndAsync());

            outcome.Expect(command.ExitCode);
            Assert.True(
                !isExact || DocPage.IsQuoted(command.Shown, outcome.Output), $"{command.Line}\n{outcome.Output}");
        }
    }

    [Fact]
    public void Readmes_RepeatOnlyCommandsThatAPageRuns() => Assert.Subset(
        DocPage.All.Where(IsInManual).SelectMany(Runnable).Select(command => command.Line).ToHashSet(),
        DocPage.All.Where(page => !IsInManual(page)).SelectMany(Runnable).Select(each => each.Line).ToHashSet());

    /// <summary>These take minutes, or name the reader's own files.</summary>
    [Fact]
    public void CommandsInSentences_HaveRealOptionsAndNames()
    {
        var lines = DocPage.All
            .SelectMany(page => Regex.Matches(page.Text, "`schemabench ([a-z][^`]*)`"))
            .Select(match => DocPage.Squeeze(match.Groups[1].Value))
            .ToList();

        Assert.NotEmpty(lines);
        Assert.All(lines, line =>
        {
            var app = new App(BuiltInStudies.All(), new BenchmarkCatalog(null), default);
            var root = SchemaBenchApp.CreateRoot(app);
            var words = CommandLineParser.SplitCommandLine(line.Replace('\'', '"')).ToArray();
            var parsed = root.Parse(Arguments.Prepare(app, root, words));

            Arguments.RefuseMistakes(parsed);
            if (words is ["run" or "verify" or "load", var study, ..] && app.Studies.Any(each => each.Name == study))
            {
                Assert.NotEmpty(SelectionFlags.Read(parsed).Apply(app.FindStudies([study]))[0].Cases);
            }
        });
    }

    private static bool IsInManual(DocPage page) => !page.Name.EndsWith("README.md", StringComparison.Ordinal);

    private static IEnumerable<DocCommand> Runnable(DocPage page) =>
        page.Commands().Where(command => !Regex.IsMatch(command.Line, "^dotnet |CHECKOUT"));

    /// <summary>The same command with less data and less time.</summary>
    private static string Quick(string line)
    {
        if (!Regex.IsMatch(line, "^schemabench (run|verify|advise|load) "))
        {
            return line;
        }

        line = Regex.Replace(line, @" --(scale|duration) \S+", "") + " --scale smoke --edge-cases 0";
        return line.Split(' ')[1] switch
        {
            "advise" => $"{line} --budget 2s",
            "load" => $"{line} --warmup 0s{(line.Contains("--iterations") ? "" : " --duration 200ms")}",
            "run" => $"{line} --time-budget 50ms",
            _ => line,
        };
    }

    private static Sandbox WithExamples(string uri)
    {
        var sandbox = new Sandbox();
        var examples = Sandbox.InRepository("examples");
        foreach (var file in Directory.GetFiles(examples).Concat(
            Directory.GetFiles(Path.Combine(examples, "shop"), "*", SearchOption.AllDirectories)))
        {
            sandbox.Write(Path.GetRelativePath(Sandbox.Repository, file), File.ReadAllBytes(file));
        }

        sandbox.AddProgram("schemabench", $"exec '{Executables.Dotnet}' '{Sandbox.Program}' \"$@\"");
        sandbox.Environment[ServerOptions.UriVariable] = uri;
        foreach (var role in (string[])["AUTHOR", "COMMITTER"])
        {
            sandbox.Environment[$"GIT_{role}_NAME"] = "test";
            sandbox.Environment[$"GIT_{role}_EMAIL"] = "test@example.com";
        }

        return sandbox;
    }
}
