using System.CommandLine;
using System.Text.Json;
using SchemaBench.Inputs;
using SchemaBench.Reports;
using SchemaBench.Results;

namespace SchemaBench.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create(App app)
    {
        var file = new Argument<string>("file")
        {
            Description = "The output of explain, as JSON or pasted from a shell; - for standard input.",
        };
        var command = new Command("explain", "Show a saved query plan as a tree, with its totals and what to change.")
        {
            file,
            OutputFlags.Format,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var text = TextFile.ReadAll(path, ExplainFile.MostMegabytes, app.Progress.Say);
            var read = ExplainFile.Parse(text, path == TextFile.StandardInput ? "standard input" : path);
            Print(app, parsed.GetValue(OutputFlags.Format), read);
            read.Problems.ForEach(problem => app.Progress.Say($"Left out: {problem}"));
        });
        return command;
    }

    /// <summary>As the plans are read, since the output can be many times the size of the file.</summary>
    private static void Print(App app, OutputFormat format, ExplainFile file)
    {
        var reports = file.Plans.Select(plan =>
        {
            app.Token.ThrowIfCancellationRequested();
            return ExplainReport.Of(plan);
        });
        if (format == OutputFormat.Json)
        {
            using var output = Console.OpenStandardOutput();
            JsonSerializer.Serialize(output, reports, ResultJson.Options);
            output.Write("\n"u8);
            return;
        }

        foreach (var (index, report) in reports.Index())
        {
            Console.Out.Write(index > 0 ? "\n" : "");
            app.Print(format, report, report.Build(index + 1, file.Count));
        }
    }
}
