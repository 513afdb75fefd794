using System.Diagnostics;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Runs operations side by side, shows them live, and says plainly who fell behind.</summary>
internal sealed class LoadDriver(Progress progress, CancellationToken token)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(500);

    /// <summary>A result for each operation, also when the load is stopped early.</summary>
    public async Task<List<LoadResult>> RunAsync(
        string title, IReadOnlyList<LoadedOperation> operations, ClosedLoop? closed = null)
    {
        progress.Step(title);
        var clock = Stopwatch.StartNew();
        var running = Task.WhenAll(
            operations.Select(operation =>
                closed?.RunAsync(operation, clock, token) ?? OpenLoop.RunAsync(operation, clock, token)));
        while (await Task.WhenAny(running, Task.Delay(Refresh, CancellationToken.None)) != running)
        {
            var figures = operations.Select(operation => Live(operation, clock));
            progress.Detail($"{title}, {clock.Elapsed.TotalSeconds:F0} s{string.Concat(figures)}");
        }

        await running;
        var elapsed = clock.Elapsed;
        return [.. operations.Select(operation =>
            Explain(operation, operation.Recorder.Result(operation.Design, operation.Operation, elapsed)))];
    }

    private static string Live(LoadedOperation operation, Stopwatch clock)
    {
        operation.Recorder.AdvanceTo(clock.Elapsed);
        return operation.Recorder.Latest is { } now
            ? $" | {operation.Operation} {Units.Count(now.AchievedPerSecond)}/s, p99 {Units.Milliseconds(now.P99Ms)}"
            : "";
    }

    private static LoadResult Explain(LoadedOperation operation, LoadResult load)
    {
        // Time in the backlog is latency less service time, and the generator's own delay is part of it.
        var queued = load.LatencyMs?.P99 - load.ServiceMs?.P99 - load.SchedulingDelayMs?.P99;
        var behind = load.NotSent > 0 || queued > 500;
        load = load with
        {
            FellBehind = behind,
            OneAtATime = operation.Writers == 1,
            Writers = operation.Writers > 1 ? operation.Writers : null,
        };
        return load with { Notes = [.. Notes(operation, load)] };
    }

    private static IEnumerable<string> Notes(LoadedOperation operation, LoadResult load)
    {
        var unsent = load.NotSent > 0
            ? $", and {Units.Count(load.NotSent)} were never sent and are in no percentile"
            : "";
        if (load is { OneAtATime: true, FellBehind: true })
        {
            yield return "SchemaBench's own limit held it back: writes whose order may matter are sent one at a time, "
                + $"and these took {Units.Milliseconds(load.ServiceMs?.P50)} at the median. "
                + $"So requests queued{unsent}. The server may take more from several writers.";
        }
        else if (load.OneAtATime)
        {
            yield return "SchemaBench sent its requests one at a time, as their order may matter, so these are the "
                + "figures of a single writer.";
        }
        else if (load.Writers is { } writers)
        {
            yield return load.FellBehind
                ? $"All {writers} writers were busy, so requests queued{unsent}. More --writers may get more done."
                : $"Up to {writers} writes ran at once.";
        }
        else if (load.FellBehind)
        {
            yield return $"The server fell behind: all {Units.Count(operation.Workers, "worker")} were waiting for it, "
                + $"so requests queued{unsent}.";
        }

        if (load.SchedulingDelayMs is { P99: > 10 } delay && delay.P99 > load.LatencyMs?.P99 / 10)
        {
            yield return $"The generator itself fell behind, by {Units.Milliseconds(delay.P99)} at p99, "
                + "which is in the latency. Give it a less busy machine.";
        }

        if (operation.Recorder.FirstError is { } error)
        {
            yield return $"The first error: {error}";
        }
    }
}
