using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// The fixture of a benchmark that runs outside the tool's process: on its data if offered, else alone.
/// </summary>
internal sealed class StandaloneFixture(Fixture fixture, SharedClients clients, CaseRunner runner) : IAsyncDisposable
{
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(3);

    public CaseRunner Runner => runner;

    public static async Task<StandaloneFixture> StartAsync(Study study, string caseId)
    {
        ParentProcess.WhenGone(() => Environment.Exit(130));
        var handoff = IsolatedRunSettings.Received;
        var workload = Workload.Of(
            study, handoff?.Scale ?? Scale.Small, handoff?.Seed ?? Selection.DefaultSeed, handoff?.Settings ?? []);
        var item = workload.Cases.FirstOrDefault(candidate => candidate.Id == caseId)
            ?? throw new InputException(Names.Unknown("case", caseId, workload.Cases.Select(known => known.Id)));
        var options = new ServerOptions { Uri = handoff?.Uri ?? ServerOptions.UriFromEnvironment }
            .For([item.Design]);
        var server = await ServerLauncher.StartAsync(options, Progress.Silent, CancellationToken.None);
        var fixture = new Fixture(server, workload, keep: false, Progress.Silent);
        if (handoff is not null)
        {
            fixture.Borrow(item.Design, handoff.Databases[item.Design.Name]);
        }

        var timeout = handoff?.Timeout ?? RunOptions.DefaultTimeout;
        var clients = new SharedClients(server);
        var runner = await CaseRunner.OpenAsync(fixture, item, clients, timeout, CancellationToken.None);
        await WarmUp.RunAsync([runner], LongestWarmUp);
        runner.Rewind(1);
        return new StandaloneFixture(fixture, clients, runner);
    }

    public async ValueTask DisposeAsync()
    {
        runner.Dispose();
        clients.Dispose();
        await fixture.DisposeAsync();
        await fixture.Server.DisposeAsync();
    }
}
