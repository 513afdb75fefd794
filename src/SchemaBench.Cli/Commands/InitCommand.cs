using System.CommandLine;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("file")
        {
            Description = "The new study file.",
            DefaultValueFactory = _ => "study.yaml",
        };
        var command = new Command(
            "init",
            $"Write a starter study that runs as it is, and {StarterStudy.SchemaName} for editors. "
                + "Nothing is overwritten.")
        {
            file,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            StarterStudy.Write(path);
            Console.Out.WriteLine(TerminalText.Line($"Wrote {path}. Try `run {path}`, then make it your own."));
        });
        return command;
    }
}
