using System.CommandLine;
using SchemaBench.Analysis;
using SchemaBench.Results;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class CheckCommand
{
    private const int DefaultRounds = 3;

    private static readonly Option<string> Base = new("--base")
    {
        Description = "The branch, tag or commit to compare the working tree with.",
        HelpName = "GIT_REF",
        Required = true,
    };

    private static readonly Option<bool> NoTiming = new("--no-timing")
    {
        Description = "Check the answers, and compare only work and storage.",
    };
    private static readonly Option<int?> Rounds = Parsers.Whole(
        "--rounds", $"How often each side is timed. [default: {DefaultRounds}]", max: 100);

    private static readonly Option<TimeSpan?> TimeBudget = Parsers.Duration(
        "--time-budget", "The most time for a case's turns in each round. [default: 4.5s; 30s at large scale]");

    private static readonly Option<string> Project = new("--project")
    {
        Description = "The benchmark project to build. [default: this program's own; study files need none]",
        HelpName = "PATH",
    };

    /// <summary>The options that both sides get as they were typed.</summary>
    private static Option[] PassedOn =>
    [
        .. SelectionFlags.All, ServerFlags.Kind, ServerFlags.Image, ServerFlags.CacheMb, MeasuringCommand.Timeout,
        MeasuringCommand.EdgeCases,
    ];

    public static Command Create(App app)
    {
        var command = new Command(
            "check", "Run a git ref and the working tree in turns, and exit with 1 on a regression.")
        {
            SelectionFlags.Studies,
        };
        command.AddOptions([Base, NoTiming, Rounds, TimeBudget, Project, .. GateFlags.All]);
        command.AddOptions([.. PassedOn, ServerFlags.Uri, OutputFlags.Out, OutputFlags.Format]);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var gate = GateFlags.Read(parsed);
        var timed = !parsed.GetValue(NoTiming);
        var studies = parsed.GetValue(SelectionFlags.Studies) is { Length: > 0 } named
            ? named
            : [app.FindStudies([])[0].Name];
        if (parsed.GetValue(Project) is null)
        {
            // Refuses a wrong name now, and not after two builds.
            SelectionFlags.Read(parsed).Apply(app.FindStudies(studies));
        }

        var options = PassedOn.SelectMany(option =>
            (parsed.GetResult(option)?.Tokens ?? []).Select(token => $"{option.Name}={token.Value}"));
        var check = new CheckWorkflow(
            parsed.GetRequiredValue(Base),
            parsed.GetValue(Project),
            studies,
            [timed ? "run" : "verify", .. options],
            ServerFlags.Read(parsed).Uri,
            timed ? parsed.GetValue(Rounds) ?? DefaultRounds : 1);

        using var folder = RunFolder.Claim(parsed.GetValue(OutputFlags.Out));
        var turns = new SideBySide(gate.TimePercent, parsed.GetValue(TimeBudget), app.Progress);
        var (old, now) = await check.RunAsync(turns, app.Progress, app.Token);
        folder.Write("base.json", ResultJson.Write(old));
        folder.Write("new.json", ResultJson.Write(now));
        var comparison = RunComparer.Compare(
            ComparedRun.Of(check.BaseRef, old), ComparedRun.Of(CheckWorkflow.WorkingTree, now), gate, turns.Times);
        return CompareCommand.Finish(app, parsed, comparison, folder);
    }
}
