using System.CommandLine;
using SchemaBench.Advising;
using SchemaBench.FileStudies;
using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class AdviseCommand
{
    private static readonly Argument<string> Study = new("file") { Description = "A study file." };

    private static readonly Option<string> Design = new("--design")
    {
        Description = "The design to start from. No other is looked at. [default: the first]",
        HelpName = "NAME",
    };

    private static readonly Option<Reach> Allow = Parsers.Choice(
        "--allow", Reach.Schema, "How far it may go: new indexes, also rewritten queries, or also another schema.");

    private static readonly Option<TimeSpan?> Budget = Parsers.Duration(
        "--budget",
        "About how long it may take. It then keeps the best so far. [default: 3m, or 30s for each operation if more]");

    private static readonly Option<int?> MaxIndexes = Parsers.Whole(
        "--max-indexes", "The most new indexes that it may advise. [default: no limit]", min: 0);

    private static readonly Option<double?> MaxSlowdown = Parsers.Percent(
        "--max-slowdown",
        $"How much longer any operation may take. [default: {AdviceLimits.UsualSlowdownPercent}% for a read; a write's "
        + "loss is weighed over the day]");

    public static Command Create(App app)
    {
        var command = MeasuringCommand.Create(
            "advise",
            "Try indexes, rewrites and schemas for a design's slow queries, and keep what is right and faster.",
            [
                Design, Allow, Budget, MaxIndexes, MaxSlowdown,
                SelectionFlags.Scale, SelectionFlags.Set, SelectionFlags.Seed,
            ]);
        command.Add(Study);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var study = app.FindStudies([parsed.GetRequiredValue(Study)])[0] as FileStudy
            ?? throw new InputException("`advise` changes a study file, and can't change C#. `init` writes one.");
        study = AdviseWorkflow.Narrow(study, parsed.GetValue(Design));
        using var folder = RunFolder.Claim(parsed.GetValue(OutputFlags.Out));
        string[] names = [AdviceFiles.StudyName, .. ShippingScripts.FileNames];
        if (Array.Find(names, name => File.Exists(folder.File(name))) is { } taken)
        {
            throw new InputException($"{folder.Path} already holds {taken}. Choose another --out.");
        }

        var timer = new StudyTimer(
            app.Catalog, new BenchmarkConfig(new(), Isolate: false, Verbose: false), folder.Path);
        var workflow = new AdviseWorkflow(
            SelectionFlags.Read(parsed),
            MeasuringCommand.ReadOptions(app, parsed),
            parsed.GetResult(Allow) is null ? Reach.Schema : parsed.GetValue(Allow),
            parsed.GetValue(Budget) ?? AdviseWorkflow.UsualBudget(study),
            timer.RunAsync)
        {
            Limits = new(parsed.GetValue(MaxIndexes), parsed.GetValue(MaxSlowdown)),
        };
        var result = await workflow.RunAsync(study, folder, app.Token);
        var format = parsed.GetValue(OutputFlags.Format);
        app.Print(format, result, AdviceReport.Build(result).Concat(ProvenanceSection.Build(result)));
        folder.Save(result);
        if (format == OutputFormat.Text)
        {
            Console.Out.WriteLine(TerminalText.Lines(
                $"\nStudy:  {folder.File(AdviceFiles.StudyName)}\nScript: {folder.File(ShippingScripts.Apply)}\n"
                + $"        {ShippingScripts.Indexes} and {ShippingScripts.Undo} are beside it.\n"
                + $"Page:   {folder.File(RunFolder.PageName)}"));
        }

        app.Progress.Say($"\nReports: {folder.Path}");
        return result.HasFaults() ? ExitCode.Fault : ExitCode.Fine;
    }
}
