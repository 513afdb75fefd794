using System.CommandLine;
using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(App app)
    {
        var old = new Argument<string>("base")
        {
            Description = "A run's folder, a result.json, or BenchmarkDotNet's JSON (a file or a folder).",
        };
        var now = new Argument<string>("new") { Description = "The same, after the change." };
        var command = new Command("compare", "Compare two saved runs, and exit with 1 on a regression.") { old, now };
        command.AddOptions([.. GateFlags.All, OutputFlags.Out, OutputFlags.Format]);
        command.SetAction(parsed =>
        {
            var gate = GateFlags.Read(parsed);
            var before = ComparedRunReader.Read(parsed.GetRequiredValue(old));
            var after = ComparedRunReader.Read(parsed.GetRequiredValue(now));
            SpoiledRuns.Refuse(before, after);
            var comparison = RunComparer.Compare(before, after, gate);
            using var folder = RunFolder.Claim(parsed.GetValue(OutputFlags.Out));
            return Finish(app, parsed, comparison, folder);
        });
        return command;
    }

    /// <summary>Prints and saves a comparison, and returns its exit code.</summary>
    public static int Finish(App app, ParseResult parsed, Comparison comparison, RunFolder folder)
    {
        var format = parsed.GetValue(OutputFlags.Format);
        app.Print(format, comparison, ComparisonReport.Build(comparison, forComment: format == OutputFormat.Markdown));
        folder.Write(Comparison.FileName, ResultJson.Write(comparison));
        folder.Write(
            RunFolder.MarkdownName, MarkdownWriter.Write(ComparisonReport.Build(comparison, forComment: true)));
        folder.Write(RunFolder.PageName, Page(comparison));
        app.Progress.Say($"\nReports: {folder.Path}");
        return comparison.Passed ? ExitCode.Fine : ExitCode.Fault;
    }

    public static string Page(Comparison comparison) =>
        HtmlWriter.Write("Comparison", ComparisonReport.Build(comparison));
}
