using System.CommandLine;
using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

/// <summary>What the commands that seed a server and write a run folder have in common.</summary>
internal static class MeasuringCommand
{
    public static readonly Option<TimeSpan?> Timeout = Parsers.Duration(
        "--timeout", "A request that takes longer is stopped, and its case fails. [default: 5m]");

    public static readonly Option<bool> SuggestIndexes = new("--suggest-indexes")
    {
        Description = "For each design with an index suggestion, add a twin that has the index, and measure that too.",
    };

    public static readonly Option<int?> EdgeCases = Parsers.Whole(
        "--edge-cases",
        "The most requests to choose from the data for each case; 0 for none. [default: by their work]",
        min: 0);

    public static readonly Option<TimeSpan?> TimeBudget = Parsers.Duration(
        "--time-budget",
        "The most time for telling an operation's close designs apart. [default: a share of 18s or more]",
        allowZero: true);

    private static readonly Option<Dictionary<string, string>> Label = Parsers.Pairs(
        "--label", "KEY=VALUE", "A note to store with the results, such as the cluster's tier. Repeatable.");

    public static Command Create(string name, string description, params IEnumerable<Option> own) =>
        new Command(name, description).AddOptions([
            .. own,
            .. ServerFlags.All,
            Timeout,
            EdgeCases,
            Label,
            OutputFlags.Out,
            OutputFlags.Format,
        ]);

    public static RunOptions ReadOptions(App app, ParseResult parsed) =>
        new()
        {
            Server = ServerFlags.Read(parsed),
            Timeout = parsed.GetValue(Timeout) ?? RunOptions.DefaultTimeout,
            SuggestIndexes = parsed.GetValue(SuggestIndexes),
            EdgeCases = parsed.GetValue(EdgeCases),
            TimeBudget = parsed.GetValue(TimeBudget),
            Labels = parsed.GetValue(Label) ?? [],
            Progress = app.Progress,
        };

    /// <param name="app">The program.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="workloads">What to run.</param>
    /// <param name="measure">What follows the verification of each study; it is given the run's folder.</param>
    /// <param name="options">In place of those on the command line.</param>
    /// <param name="epilogue">More to print after the run's report.</param>
    public static async Task<int> RunAsync(
        App app,
        ParseResult parsed,
        IReadOnlyList<Workload> workloads,
        Func<StudyRun, RunFolder, Task>? measure = null,
        RunOptions? options = null,
        Func<IEnumerable<Block>>? epilogue = null)
    {
        options ??= ReadOptions(app, parsed);
        await using var store = await ResultStoreFlags.OpenAsync(parsed, app.Token);
        using var folder = RunFolder.Claim(parsed.GetValue(OutputFlags.Out));
        void Save(RunResult result)
        {
            // Shown first, so that a disk which has filled up meanwhile doesn't lose the figures.
            var format = parsed.GetValue(OutputFlags.Format);
            app.Print(format, result, RunReport.Build(result).Concat(epilogue?.Invoke() ?? []));
            folder.Save(result);
            if (format == OutputFormat.Text)
            {
                Console.Out.WriteLine(TerminalText.Line($"Page: {folder.File(RunFolder.PageName)}"));
            }

            app.Progress.Say($"\nReports: {folder.Path}");
        }

        var result = await MeasuringWorkflow.RunAsync(
            workloads, options, run => measure?.Invoke(run, folder) ?? Task.CompletedTask, Save, app.Token);
        if (store is not null)
        {
            await store.AddAsync([.. ResultStore.Documents(result)]);
            app.Progress.Say($"Stored in {store.Name}.");
        }

        return result.HasFaults() ? ExitCode.Fault : ExitCode.Fine;
    }
}
