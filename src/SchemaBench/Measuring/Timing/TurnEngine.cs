using BenchmarkDotNet.Characteristics;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using Perfolizer.Mathematics.OutlierDetection;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>
/// BenchmarkDotNet's engine for a benchmark that has taken its turns already. It runs one iteration, to count the
/// allocations, and gives the turns' samples as its measurements, so that all reports show the same ones.
/// </summary>
internal sealed class TurnEngine(EngineParameters benchmark, TimeResult time) : IEngine
{
    public IHost Host => benchmark.Host;

    public Job TargetJob => benchmark.TargetJob;

    public long OperationsPerInvoke => benchmark.OperationsPerInvoke;

    public Action GlobalSetupAction => benchmark.GlobalSetupAction;

    public Action GlobalCleanupAction => benchmark.GlobalCleanupAction;

    public Action<long> WorkloadAction => benchmark.WorkloadActionNoUnroll;

    public Action<long> OverheadAction => benchmark.OverheadActionNoUnroll;

    public IResolver Resolver => EngineResolver.Instance;

    public RunResults Run()
    {
        var (requests, perSample) = (TargetJob.Run.InvocationCount, time.RequestsPerSample ?? 1);
        GlobalSetupAction();
        benchmark.IterationSetupAction();
        Host.BeforeMainRun();
        var (threadsBefore, memoryBefore) = (ThreadingStats.ReadInitial(), GcStats.ReadInitial());
        WorkloadAction(requests);
        var (memory, threads) = (GcStats.ReadFinal() - memoryBefore, ThreadingStats.ReadFinal() - threadsBefore);
        Host.AfterMainRun();
        benchmark.IterationCleanupAction();

        var measurements = time.SamplesNs.Select((sample, i) => new Measurement(
            0, IterationMode.Workload, IterationStage.Actual, i + 1, perSample, sample * perSample));
        return new RunResults(
            [.. measurements],
            TargetJob.ResolveValue(AccuracyMode.OutlierModeCharacteristic, OutlierMode.DontRemove),
            memory.WithTotalOperations(requests),
            threads.WithTotalOperations(requests),
            exceptionFrequency: 0);
    }

    public Measurement RunIteration(IterationData data) =>
        throw new NotSupportedException("Only BenchmarkDotNet's own engine runs single iterations.");

    public void WriteLine() => Host.WriteLine();

    public void WriteLine(string line) => Host.WriteLine(line);

    public void Dispose() => GlobalCleanupAction();

    public sealed class Factory(TimeResult time) : IEngineFactory
    {
        public IEngine CreateReadyToRun(EngineParameters engineParameters) => new TurnEngine(engineParameters, time);

        public override string ToString() => "Turns";
    }
}
