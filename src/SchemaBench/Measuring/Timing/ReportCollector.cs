using System.Runtime.ExceptionServices;
using BenchmarkDotNet.EventProcessors;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Validators;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>
/// Copies each benchmark's outcome into the result as it finishes. BenchmarkDotNet itself only logs a failure.
/// </summary>
internal sealed class ReportCollector(StudyRun run, CaseHost host, string artifacts) : EventProcessor
{
    /// <summary>The longest that counting allocations again may take.</summary>
    private static readonly TimeSpan Recount = TimeSpan.FromSeconds(3);

    private OtherProgramsLoad? otherLoad;
    private int started;
    private string? refusal;
    private Exception? fatal;

    public int Total { get; set; }

    public override void OnValidationError(ValidationError validationError)
    {
        if (validationError.IsCritical)
        {
            refusal ??= validationError.Message;
        }
    }

    public override void OnBuildComplete(
        BuildPartition partition, BenchmarkDotNet.Toolchains.Results.BuildResult buildResult)
    {
        if (!buildResult.IsBuildSuccess)
        {
            refusal ??= "It could not build a program for the case, which needs the project's source.";
        }
    }

    public override void OnStartRunBenchmark(BenchmarkCase benchmarkCase)
    {
        if (!host.IsStopped)
        {
            run.Progress.Step($"Timing {BenchmarkCatalog.CaseIdOf(benchmarkCase)}", ++started, Total);
            otherLoad = new OtherProgramsLoad(run.Server);
        }
    }

    public override void OnEndRunBenchmark(BenchmarkCase benchmarkCase, BenchmarkReport report)
    {
        var id = BenchmarkCatalog.CaseIdOf(benchmarkCase);
        var result = run.Correct.Single(pair => pair.Key.Id == id).Value.Result;
        try
        {
            // With several jobs, the first stands for the case; BenchmarkDotNet's own reports have them all.
            if (!host.IsStopped && result.Status == CaseStatus.Correct)
            {
                ThrowIfFailed(report);
                result.Time ??= Time(report);
                result.AllocatedBytes ??= Allocations(report, result);
            }
        }
        catch (Exception failure)
        {
            Fail(result, failure);
        }

        host.CloseCase();
    }

    /// <summary>Throws what ended the run, or else fails every case that BenchmarkDotNet never got to.</summary>
    public void Finish()
    {
        if (fatal is not null)
        {
            ExceptionDispatchInfo.Throw(fatal);
        }

        var results = run.Correct.Values.Select(entry => entry.Result);
        foreach (var result in results.Where(result => result is { Time: null, Status: CaseStatus.Correct }))
        {
            (result.Status, result.Message) = (CaseStatus.Failed, Untimed());
        }
    }

    private void ThrowIfFailed(BenchmarkReport report)
    {
        if (host.Runner?.Failure is not null || !report.Success || report.ResultStatistics is null)
        {
            throw host.Runner?.Failure ?? new MongoDB.Driver.MongoException(Untimed());
        }
    }

    private TimeResult Time(BenchmarkReport report) =>
        new()
        {
            MedianNs = Math.Round(report.ResultStatistics!.Median),
            MeanNs = Math.Round(report.ResultStatistics.Mean),
            SamplesNs =
            [
                .. report.GetResultRuns().Select(sample => Math.Round(sample.Nanoseconds / sample.Operations)),
            ],
            RequestsPerSample = report.GetResultRuns()[0].Operations,

            // A case's own process would count as another program.
            OtherCores = host.Runner is null ? null : otherLoad?.Cores(),
        };

    /// <summary>
    /// BenchmarkDotNet counts them over one iteration. Where that is only part of the rotation, which part depends
    /// on the machine's speed, so they are counted again on requests that don't.
    /// </summary>
    private long? Allocations(BenchmarkReport report, CaseResult result)
    {
        var request = TimeSpan.FromMicroseconds(result.Time!.MedianNs / 1000);
        if (host.Runner is { } runner && result.Time.RequestsPerSample % runner.Rotation != 0)
        {
            result.AllocatedIsAverage = request * runner.Rotation <= Recount;
            if (request <= Recount)
            {
                return runner.CountAllocations(result.AllocatedIsAverage ? runner.Rotation : 1);
            }
        }

        return report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase);
    }

    private string Untimed() => $"BenchmarkDotNet could not time it. {refusal} Its log is in {artifacts}.";

    private void Fail(CaseResult result, Exception failure)
    {
        try
        {
            var judging = FaultJudge.JudgeAsync(failure, run.Server, run.Token);
            (result.Status, result.Message) = judging.GetAwaiter().GetResult();
            (result.Time, result.AllocatedBytes) = (null, null);
        }
        catch (Exception error)
        {
            fatal = error;
            host.Stop();
        }
    }
}
