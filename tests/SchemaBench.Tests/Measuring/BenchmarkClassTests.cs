using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SchemaBench.Servers;

namespace SchemaBench.Tests.Measuring;

/// <summary>Benchmark classes away from the tool's own process.</summary>
public class BenchmarkClassTests
{
    [Fact]
    public async Task Class_RunByBenchmarkDotNetAlone_SeedsItselfAndLeavesNothing()
    {
        await using var server = await TestServer.StartOwnAsync();
        using var sandbox = new Sandbox();
        var config = ManualConfig.CreateEmpty()
            .AddJob(Job.Dry.WithToolchain(InProcessEmitToolchain.Instance))
            .AddFilter(new GlobFilter(["*quarter*"]))
            .AddLogger(NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableOptimizationsValidator | ConfigOptions.DisableLogFile)
            .WithArtifactsPath(sandbox.Path("out"));

        Environment.SetEnvironmentVariable(ServerOptions.UriVariable, server.Uri);
        var summary = await Task.Run(() => BenchmarkRunner.Run<Benchmarks.Portfolio.Packed>(config));
        Environment.SetEnvironmentVariable(ServerOptions.UriVariable, null);

        Assert.NotNull(Assert.Single(summary.Reports).ResultStatistics);
        Assert.True(server.Admin.RunCommand<BsonDocument>("{ serverStatus: 1 }")["opcounters"]["query"] > 2);
        Assert.Empty(await OwnDatabases.FindAllAsync(server.Client, default));
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public async Task Isolate_TimesEachCaseInAProcessThatEndsWithTheTool(string signal)
    {
        var program = Environment.GetEnvironmentVariable("SCHEMABENCH_TEST_PROGRAM");
        Assert.SkipWhen(program is null, "It builds the project. Set SCHEMABENCH_TEST_PROGRAM to its Release dll.");
        using var sandbox = new Sandbox { WorkingDirectory = Sandbox.Repository };
        const string Run = "run --isolate --scale smoke --server embedded --design packed --operation report";
        var tool = sandbox.Start(Executables.Dotnet, [program, .. Run.Split(' '), "--out", sandbox.Path("out")]);
        await tool.LineAsync("[1/4] Timing", TimeSpan.FromMinutes(6));
        await tool.LineAsync("[2/4] Timing");
        List<int> children = [];
        await ToolProcess.UntilAsync(() => (children = tool.Descendants()).Count == 2, "the case's process is there");

        ToolProcess.Signal(tool.Id, signal);

        await tool.EndAsync();
        await ToolProcess.UntilAsync(
            () => !children.Exists(ToolProcess.IsAlive) && !sandbox.Leftovers.Any(), "both children are gone");
        Assert.True(signal == "KILL" || sandbox.Result().Studies[0].Cases.Exists(item => item.Time is not null));
    }
}
