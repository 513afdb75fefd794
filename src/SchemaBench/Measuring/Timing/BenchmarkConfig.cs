using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Mathematics.OutlierDetection;

namespace SchemaBench.Measuring;

/// <summary>All of the tool's BenchmarkDotNet policy, apart from each case's <see cref="TimeBudget"/>.</summary>
/// <param name="Flags">The user's flags, which win.</param>
/// <param name="Isolate">Whether each case gets a process of its own.</param>
/// <param name="Verbose">Whether BenchmarkDotNet's log also goes to standard error.</param>
internal sealed record BenchmarkConfig(BenchmarkFlags Flags, bool Isolate, bool Verbose)
{
    // Its own limit is five minutes a case. Ours is --timeout for each request.
    private static readonly InProcessEmitToolchain InProcess = new(TimeSpan.FromDays(1), logOutput: true);

    /// <summary>These flags can only take effect in a new process.</summary>
    public bool NeedsOwnProcess =>
        Isolate || Flags.Sets("runtimes", "coreRun", "envVars", "platform", "cli", "profiler", "disasm", "keepFiles");

    public ManualConfig Create(string artifactsPath)
    {
        // A request takes microseconds at least, so the cost of calling it is no part of the result.
        var job = Job.Default.WithEvaluateOverhead(false).WithOutlierMode(OutlierMode.DontRemove).WithId("SchemaBench");
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(Flags.Sets("job") ? [] : [job.AsDefault()])
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddColumn(StatisticColumn.Median)
            .AddExporter(JsonExporter.Full, MarkdownExporter.GitHub, new SafeCsvExporter())
            .AddLogger(Verbose ? new TextLogger(Console.Error) : NullLogger.Instance)
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(120))
            .WithOptions(ConfigOptions.DisableOptimizationsValidator)
            .WithBuildTimeout(TimeSpan.FromMinutes(10))
            .WithArtifactsPath(artifactsPath);
        config.CultureInfo = CultureInfo.InvariantCulture;
        return Flags.ApplyTo(config);
    }

    /// <summary>
    /// In one process the JIT settles once and not for each case, nothing has to be built, and the installed tool,
    /// which has no project to build, measures just as a checkout does.
    /// </summary>
    public Job WithToolchain(Job job) =>
        job.WithToolchain(NeedsOwnProcess && !Flags.Sets("inProcess") ? OwnProjectToolchain.For(job) : InProcess);
}
