using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SchemaBench.Reports;
using SchemaBench.Servers;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>Measures SchemaBench itself. docs/performance.md has the method and the figures of each.</summary>
internal static class HarnessBenchmarks
{
    private static readonly Dictionary<string, Func<Task>> All = new()
    {
        ["seeding"] = () => WithServerAsync(SeedingRate.RunAsync),
        ["overhead"] = () => WithServerAsync(_ => RunClassAsync<ModelOverhead>()),
        ["floor"] = () => WithServerAsync(_ => RunClassAsync<PortfolioFloor>()),
        ["meter"] = () => WithServerAsync(MeterOverhead.RunAsync),
        ["generator"] = GeneratorRate.RunAsync,
        ["slowlog"] = SlowLogRate.RunAsync,
        ["init"] = InitRate.RunAsync,
        ["scaling"] = Scaling.RunAsync,
        ["turns"] = TurnTrial.RunAsync,
        ["check"] = CheckTrial.RunAsync,
        ["scripts"] = ScriptOverhead.RunAsync,
        ["advice"] = () => AdviceTrial.RunAsync(AdviceTrial.UsualStudies()),
        ["gate"] = GateTrial.RunAsync,
        ["faults"] = () => WithServerAsync(server => FaultTrial.RunAsync(server, FaultTrial.UsualStudies())),
    };

    public static async Task<int> RunAsync(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        if (args is [GateTrial.SideCommand, var variant, .. var rest])
        {
            return await SchemaBenchApp.RunAsync(rest, new OrdersStudy(Enum.Parse<OrdersStudy.Variant>(variant)));
        }

        if (args is ["faults", _, ..])
        {
            await WithServerAsync(server => FaultTrial.RunAsync(server, args[1..]));
            return 0;
        }

        if (args is ["advice", _, ..])
        {
            await AdviceTrial.RunAsync(args[1..]);
            return 0;
        }

        if (args is not [var name] || !All.TryGetValue(name, out var run))
        {
            Console.Error.WriteLine($"Name one of the tool's own benchmarks: harness {string.Join('|', All.Keys)}");
            return 2;
        }

        await run();
        return 0;
    }

    public static void Print(string[] headers, IEnumerable<string[]> rows) =>
        Console.Out.Write(TerminalWriter.Write([new Table(headers, [.. rows])]));

    public static string Share<T>(IReadOnlyList<T> all, Func<T, bool> counts) => $"{all.Count(counts)} of {all.Count}";

    private static async Task WithServerAsync(Func<Server, Task> run)
    {
        var options = new ServerOptions { Uri = ServerOptions.UriFromEnvironment };
        await using var server = await ServerLauncher.StartAsync(options, new Progress(Console.Error, false), default);
        Environment.SetEnvironmentVariable(ServerOptions.UriVariable, server.Uri);
        await run(server);
    }

    private static Task RunClassAsync<TBenchmarks>()
    {
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(10).WithIterationCount(30)
            .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(200));
        return Task.Run(() => BenchmarkRunner.Run<TBenchmarks>(
            DefaultConfig.Instance.AddJob(job).WithArtifactsPath(Path.Combine("artifacts", "runs", "harness"))));
    }
}
