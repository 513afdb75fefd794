using System.CommandLine;
using SchemaBench.Measuring;

namespace SchemaBench.Cli.Commands;

internal static class LoadCommand
{
    private static readonly Argument<string> Study = new("study")
    {
        Description = "The name of a study, or a study file.",
    };

    private static readonly Option<int?> MetricsPort = Parsers.Whole(
        "--metrics-port", "Serve live metrics to Prometheus, on loopback.", max: 65535);

    public static Command Create(App app)
    {
        var command = MeasuringCommand.Create(
            "load",
            "Put each design under concurrent load, show the tails of its latency, and check its data afterwards. "
                + "The load is of one kind: fixed rates (--rate), the study's own (--profile), a search for the "
                + "highest rate (--find-max), or by default a closed loop (--threads, --iterations, --think-time).",
            [.. LoadFlags.All, MetricsPort, .. SelectionFlags.All, .. ResultStoreFlags.All]);
        command.Add(Study);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var workload = SelectionFlags.Read(parsed).Apply(app.FindStudies([parsed.GetRequiredValue(Study)]))[0];
        var plan = LoadFlags.Read(parsed, workload.Study);
        var selected = plan.Select(workload);
        using var metrics = parsed.GetValue(MetricsPort) is { } port ? new MetricsEndpoint(port) : null;
        return await MeasuringCommand.RunAsync(app, parsed, [selected], (run, _) =>
            new StudyLoader(run, plan).RunAsync());
    }
}
