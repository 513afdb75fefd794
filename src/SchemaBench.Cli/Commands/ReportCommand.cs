using System.CommandLine;
using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(App app)
    {
        var runs = new Argument<string[]>("run")
        {
            Description = "Runs' folders or result.json files, or one comparison's folder.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command(
            "report",
            "Write a run's report.html and report.md again, in its own folder unless --out is given. "
                + "Several runs give a trend, or a curve over the setting that differs.")
        {
            runs,
            OutputFlags.Out,
        };
        command.SetAction(parsed => Run(app, parsed.GetRequiredValue(runs), parsed.GetValue(OutputFlags.Out)));
        return command;
    }

    private static int Run(App app, string[] paths, string? target)
    {
        var page = Page(paths);
        var own = paths.Length == 1 ? OwnFolder(paths[0]) : null;
        if (own is null || (target is not null && Path.GetFullPath(target).TrimEnd('/') != own))
        {
            using var folder = RunFolder.Claim(target);
            return Save(app, folder.File(RunFolder.PageName), page);
        }

        if (File.Exists(Path.Combine(own, RunResult.FileName)))
        {
            var markdown = MarkdownWriter.Write(RunReport.Build(ResultReader.Read(own)));
            AtomicFile.Write(Path.Combine(own, RunFolder.MarkdownName), markdown);
        }

        return Save(app, Path.Combine(own, RunFolder.PageName), page);
    }

    private static string Page(string[] paths)
    {
        var comparison = paths.Length == 1 ? Path.Combine(paths[0], Comparison.FileName) : null;
        if (File.Exists(comparison))
        {
            return CompareCommand.Page(ResultReader.Deserialize<Comparison>(JsonFile.Read(comparison), comparison));
        }

        var runs = Array.ConvertAll(paths, ResultReader.Read);
        return runs is [var run] ? RunPage.Write(run) : TrendPage.Write(runs);
    }

    /// <summary>Null for a result under another name, as the page beside it may be another run's.</summary>
    private static string? OwnFolder(string path)
    {
        if (Directory.Exists(path))
        {
            return Path.GetFullPath(path).TrimEnd('/');
        }

        return Path.GetFileName(path) == RunResult.FileName ? Path.GetDirectoryName(Path.GetFullPath(path)) : null;
    }

    private static int Save(App app, string path, string page)
    {
        AtomicFile.Write(path, page);
        app.Progress.Clear();
        Console.Out.WriteLine(TerminalText.Line(path));
        return ExitCode.Fine;
    }
}
