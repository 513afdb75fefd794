using System.CommandLine;
using SchemaBench.Measuring;

namespace SchemaBench.Cli.Commands;

internal static class RunCommand
{
    private static readonly Option<bool> Verbose = new("--verbose")
    {
        Description = "Show BenchmarkDotNet's log as it is written.",
    };

    private static readonly Option<bool> Isolate = new("--isolate")
    {
        Description = "Time each case in a process of its own. Slower, and it needs the project's source.",
    };

    public static Command Create(App app)
    {
        var command = MeasuringCommand.Create(
            "run",
            "Seed a server, check every design's answers, count its work, and time it with BenchmarkDotNet, "
                + "whose own flags (--filter, --job, --list, --exporters…) work here too.",
            [
                .. SelectionFlags.All, MeasuringCommand.SuggestIndexes, MeasuringCommand.TimeBudget, Isolate, Verbose,
                .. ResultStoreFlags.All,
            ]);
        command.Add(SelectionFlags.Studies);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var config = new BenchmarkConfig(app.BenchmarkFlags, parsed.GetValue(Isolate), parsed.GetValue(Verbose));
        config.Create(""); // Refuses bad flags before anything starts.
        var names = parsed.GetValue(SelectionFlags.Studies) ?? [];
        if (config.Flags.Sets("list", "info"))
        {
            List(app, names.Length > 0 ? app.FindStudies(names) : null);
            return ExitCode.Fine;
        }

        if (config.NeedsOwnProcess && parsed.GetValue(MeasuringCommand.SuggestIndexes))
        {
            throw new InputException(
                "The twins of --suggest-indexes can't get a process of their own. Leave out --isolate.");
        }

        var studies = names.Length == 0 && config.Flags.Filters ? app.Studies : app.FindStudies(names);
        var workloads = app.Catalog.Filter(SelectionFlags.Read(parsed).Apply(studies), config);
        return await MeasuringCommand.RunAsync(app, parsed, workloads, (run, folder) =>
            new StudyTimer(app.Catalog, config, folder.Path).RunAsync(run));
    }

    private static void List(App app, IReadOnlyList<Study>? named)
    {
        foreach (var study in (named ?? []).Where(study => !app.Catalog.HasClassesFor(study)))
        {
            app.Progress.Say(
                $"{study.Name} has no benchmark classes. A filter matches its cases' ids, as in "
                + $"--filter '*{study.Name}/{study.Designs[0].Name}/*'; `list` shows its designs and operations.");
        }

        if (named?.Any(app.Catalog.HasClassesFor) != false)
        {
            app.Catalog.PrintList(app.BenchmarkFlags, named);
        }
    }
}
