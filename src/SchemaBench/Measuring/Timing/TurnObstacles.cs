using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Says why the designs of an operation can't take turns, and must be timed one after another.</summary>
internal sealed class TurnObstacles(StudyRun run, ILookup<string, BenchmarkCase> benchmarks, BenchmarkConfig config)
{
    /// <summary>WiredTiger starts to evict when its cache is this full.</summary>
    private const double UsableCache = 0.8;

    private static readonly string[] TimingFlags =
        ["job", "affinity", "invocationCount", "unrollFactor", "runOncePerIteration"];

    /// <summary>Null if nothing is in the way.</summary>
    public string? Of(List<Case> rivals)
    {
        var own = rivals.SelectMany(item => benchmarks[item.Id]).ToList();
        if (config.NeedsOwnProcess)
        {
            return "each has a process of its own";
        }

        if (config.Flags.Sets(TimingFlags) || own.Exists(SaysHowToRun))
        {
            return "BenchmarkDotNet was told how to run them";
        }

        if (own.Count > rivals.Count || !own.TrueForAll(BenchmarkCatalog.IsPlain))
        {
            return "a benchmark class has several jobs or methods, or a set-up of its own";
        }

        if (run.Server.Info.SharedTier)
        {
            return "the cluster throttles its clients";
        }

        var bytes = rivals.Sum(item => Size(run.Result.Designs.Find(design => design.Name == item.Design.Name)));
        var cache = run.Server.Info.CacheMb * 1024 * 1024;
        return rivals.Count > 1 && bytes > cache * UsableCache
            ? $"their {Units.Bytes(bytes)} of data and indexes don't fit together in a cache of {Units.Bytes(cache)}"
            : null;
    }

    /// <summary>BenchmarkDotNet sets the two counts by itself, for any class with an iteration set-up.</summary>
    private static bool SaysHowToRun(BenchmarkCase benchmark) => benchmark.Job.GetCharacteristicsWithValues()
        .Except([RunMode.InvocationCountCharacteristic, RunMode.UnrollFactorCharacteristic])
        .Any(setting => setting.DeclaringType == typeof(RunMode));

    private static long Size(DesignResult? design) =>
        (design?.Storage?.DataBytes ?? 0) + (design?.Storage?.IndexBytes ?? 0);
}
