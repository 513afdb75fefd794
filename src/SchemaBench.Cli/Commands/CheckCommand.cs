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
    private static Option[] PassedOn => [.. SelectionFlags.All, MeasuringCommand.Timeout, MeasuringCommand.EdgeCases];

    public static Command Create(App app)
    {
        var command = new Command(
            "check",
            "Run a git ref and the working tree in turns, or an old server and a new one, and exit with 1 on a "
                + "regression.")
        {
            SelectionFlags.Studies,
        };
        command.AddOptions([Base, .. BaseServerFlags.All, NoTiming, Rounds, TimeBudget, Project, .. GateFlags.All]);
        command.AddOptions([.. PassedOn, .. ServerFlags.Choice, ServerFlags.CacheMb, ServerFlags.Uri]);
        command.AddOptions([OutputFlags.Out, OutputFlags.Format]);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var timed = !parsed.GetValue(NoTiming);
        var studies = parsed.GetValue(SelectionFlags.Studies) is { Length: > 0 } named
            ? named
            : [app.FindStudies([])[0].Name];
        var server = ServerFlags.Read(parsed);
        if (parsed.GetValue(Project) is null)
        {
            // Refuses a wrong name now, and not after two builds.
            var workloads = SelectionFlags.Read(parsed).Apply(app.FindStudies(studies));

            // A change that brings in a transaction is measured against a base on a replica set too.
            server = server.For(workloads.SelectMany(workload => workload.Designs));
        }

        var baseServer = BaseServerFlags.Read(parsed, server, hasBaseRef: parsed.GetValue(Base) is not null);
        var gate = GateFlags.Read(parsed, isUpgrade: baseServer is not null);
        var options = PassedOn.SelectMany(option =>
            (parsed.GetResult(option)?.Tokens ?? []).Select(token => $"{option.Name}={token.Value}"));
        var check = new CheckWorkflow(
            parsed.GetValue(Base),
            parsed.GetValue(Project),
            studies,
            [timed ? "run" : "verify", .. options],
            server,
            baseServer,
            timed ? parsed.GetValue(Rounds) ?? DefaultRounds : 1);

        using var folder = RunFolder.Claim(parsed.GetValue(OutputFlags.Out));
        var turns = new SideBySide(gate.TimePercent, parsed.GetValue(TimeBudget), app.Progress);
        var (old, now) = await check.RunAsync(turns, app.Progress, app.Token);
        folder.Write("base.json", ResultJson.Write(old.Run));
        folder.Write("new.json", ResultJson.Write(now.Run));
        SpoiledRuns.Refuse(old, now);
        return CompareCommand.Finish(app, parsed, RunComparer.Compare(old, now, gate, turns.Times), folder);
    }
}
