using System.CommandLine;
using SchemaBench.Inputs;
using SchemaBench.Reports;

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
            var reports = read.Plans.ConvertAll(ExplainReport.Of);
            app.Print(
                parsed.GetValue(OutputFlags.Format),
                reports,
                reports.SelectMany((report, i) => report.Build(i + 1, reports.Count)));
            read.Problems.ForEach(problem => app.Progress.Say($"Left out: {problem}"));
        });
        return command;
    }
}
