using BenchmarkDotNet.Attributes;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>One quick query, by hand and through the model. The second hand-written method shows the noise.</summary>
[MemoryDiagnoser]
public class ModelOverhead
{
    private Fixture fixture = null!;
    private SharedClients clients = null!;
    private CaseRunner runner = null!;
    private IMongoDatabase database = null!;
    private int next;

    /// <summary>Seeds the orders.</summary>
    [GlobalSetup]
    public async Task OpenAsync()
    {
        var server = await ServerLauncher.StartAsync(
            new() { Uri = ServerOptions.UriFromEnvironment },
            Progress.Silent,
            default);
        var workload = Workload.Of(new OrdersStudy(), Scale.Small, 1, new Dictionary<string, string>());
        fixture = new Fixture(server, workload, keep: false, Progress.Silent);
        clients = new SharedClients(fixture.Server);
        runner = await CaseRunner.OpenAsync(fixture, workload.Cases[0], clients, RunOptions.DefaultTimeout, default);
        database = server.Client.GetDatabase((await fixture.ForCaseAsync(workload.Cases[0], default)).Name);
        await WarmUp.RunAsync([runner], TimeSpan.FromSeconds(5));
    }

    /// <summary>Drops them.</summary>
    [GlobalCleanup]
    public async Task CloseAsync()
    {
        runner.Dispose();
        clients.Dispose();
        await fixture.DisposeAsync();
        await fixture.Server.DisposeAsync();
    }

    /// <summary>The query, called directly.</summary>
    [Benchmark(Baseline = true)]
    public Task ByHand()
    {
        var first = next++ % 8;
        return OrdersStudy.CountAsync(database, (first, first + 1));
    }

    /// <summary>The same query, as the tool calls it.</summary>
    [Benchmark]
    public Task ThroughTheModel() => runner.NextAsync();

    /// <summary>The direct call once more, to show the noise.</summary>
    [Benchmark]
    public Task ByHandAgain() => ByHand();
}
