using System.CommandLine;
using SchemaBench.Reports;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class InitCommand
{
    private const int DefaultTop = 10;

    private static readonly Argument<string> File = new("file")
    {
        Description = "The new study file.",
        DefaultValueFactory = _ => "study.yaml",
    };

    private static readonly Option<string> From = new("--from")
    {
        Description = "Take the data and indexes from mongodump's folder or archive, or from a folder of exports.",
        HelpName = "DUMP",
    };

    private static readonly Option<string> Log = new("--log")
    {
        Description = "With --from: take the operations from a mongod log or a dump of system.profile.",
        HelpName = "LOG",
    };

    private static readonly Option<string> Database = new("--database")
    {
        Description = "With --from: which database, where there are several.",
        HelpName = "NAME",
    };

    private static readonly Option<int?> Top = Parsers.Whole(
        "--top", $"With --log: how many of the costliest shapes become operations. [default: {DefaultTop}]");

    private static readonly Option<bool> NoValues = new("--no-values")
    {
        Description = "With --log: copy no logged values, and draw the requests from the dump.",
    };

    public static Command Create(App app)
    {
        var command = new Command(
            "init",
            $"Write a study that runs as it is, and {StarterStudy.SchemaName} for editors: a starter, or one from "
                + "your dump and log. Nothing is overwritten.")
        {
            File,
            From,
            Log,
            Database,
            Top,
            NoValues,
        };
        command.SetAction(parsed => Run(app, parsed));
        return command;
    }

    private static void Run(App app, ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(File);
        if (parsed.GetValue(From) is not { } dump)
        {
            RefuseAny(parsed, Log, Database, Top, NoValues);
            StarterStudy.Write(path);
            Console.Out.WriteLine(TerminalText.Line($"Wrote {path}. Try `run {path}`, then make it your own."));
            return;
        }

        var steps = new InitWorkflow(
            dump,
            parsed.GetValue(Log),
            parsed.GetValue(Database),
            parsed.GetValue(Top) ?? DefaultTop,
            CopiesValues: !parsed.GetValue(NoValues));
        app.Progress.Detail($"Reading {steps.Log ?? dump}");
        var draft = steps.Write(path, app.Progress.Say, app.Token);
        app.Print(OutputFormat.Text, draft, DraftReport.Build(draft, path, steps.Top));
    }

    private static void RefuseAny(ParseResult parsed, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new InputException($"{given.Name} needs the data too. Add {From.Name} with a dump or exports.");
        }
    }
}
