using System.Text.Json;

namespace SchemaBench.Measuring;

/// <summary>
/// What a benchmark's own process needs in order to use the tool's server and data. It travels in the environment,
/// which, unlike a command line or a job's variables, is neither listed nor logged.
/// </summary>
internal sealed record IsolatedRunSettings(
    string Uri,
    Scale Scale,
    int Seed,
    Dictionary<string, string> Settings,
    TimeSpan Timeout,
    Dictionary<string, string> Databases)
{
    private const string Variable = "SCHEMABENCH_HANDOFF";

    public static IsolatedRunSettings? Received =>
        Environment.GetEnvironmentVariable(Variable) is { } json
            ? JsonSerializer.Deserialize<IsolatedRunSettings>(json)
            : null;

    public static async Task OfferAsync(StudyRun run)
    {
        var databases = new Dictionary<string, string>();
        foreach (var design in run.Correct.Keys.Select(item => item.Design).Distinct())
        {
            databases[design.Name] = (await run.Fixture.ForReadsAsync(design, run.Token)).Name;
        }

        var settings = run.Workload.Settings;
        Environment.SetEnvironmentVariable(ParentProcess.Variable, $"{Environment.ProcessId}");
        var handoff = new IsolatedRunSettings(
            run.Server.Uri, settings.Scale, settings.Seed, settings.AsText, run.Timeout, databases);
        Environment.SetEnvironmentVariable(Variable, JsonSerializer.Serialize(handoff));
    }

    public static void Withdraw() => Environment.SetEnvironmentVariable(Variable, null);
}
