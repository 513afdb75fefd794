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
            var cause = buildResult.GenerateException?.Message
                ?? buildResult.ErrorMessage?.Split('\n').FirstOrDefault(line => line.Contains(": error "))?.Trim();
            refusal ??= $"It could not build a program for the case. {cause}";
        }
    }

    public override void OnStartRunBenchmark(BenchmarkCase benchmarkCase)
    {
        if (!host.IsStopped)
        {
            var id = BenchmarkCatalog.CaseIdOf(benchmarkCase);
            var isTimed = host.Budgets[id].Turns is not null;
            run.Progress.Step($"{(isTimed ? "Counting the allocations of" : "Timing")} {id}", ++started, Total);
            otherLoad = isTimed ? null : new OtherProgramsLoad(run.Server);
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
                Copy(report, result, host.Budgets[id]);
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

        var results = run.Result.Cases;
        foreach (var result in results.Where(result => result is { Time: null, Status: CaseStatus.Correct }))
        {
            (result.Status, result.Message) = (CaseStatus.Failed, Untimed());
        }

        foreach (var rivals in results.GroupBy(result => result.Label()))
        {
            FirstDesignRatios.Fill(rivals);
        }
    }

    private void Copy(BenchmarkReport report, CaseResult result, TimeBudget budget)
    {
        if (budget.Turns is null)
        {
            result.Time ??= Time(report) with { SeparateBecause = budget.SeparateBecause };
            result.AllocatedBytes ??= Allocations(report, result);
            return;
        }

        // Only a whole rotation gives the average, and for a slow read only the turns have sent one.
        var isWhole = budget.Requests % Math.Max(1, host.Runner!.Shape.Rotation) == 0;
        if (isWhole || result.AllocatedBytes is null)
        {
            result.AllocatedBytes = report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase);
            result.AllocatedIsAverage = isWhole;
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
        if (host.Runner is { Shape.Rotation: > 0 and var rotation } runner
            && result.Time.RequestsPerSample % rotation != 0)
        {
            result.AllocatedIsAverage = request * rotation <= Recount;
            if (request <= Recount)
            {
                var (before, count) = (runner.Allocated, result.AllocatedIsAverage ? rotation : 1);
                runner.TakeAsync(0, count).GetAwaiter().GetResult();
                return (runner.Allocated - before) / count;
            }
        }

        return report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase);
    }

    private string Untimed() => $"BenchmarkDotNet could not time it. {refusal} Its log is in {artifacts}.";

    private void Fail(CaseResult result, Exception failure)
    {
        try
        {
            var judging = FaultJudge.JudgeAsync(
                failure is TurnFailedException ? failure.InnerException! : failure, run.Server, run.Token);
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
