using System.Reflection;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;

namespace SchemaBench.Measuring;

/// <summary>Pairs a study's cases with the BenchmarkDotNet benchmarks that time them.</summary>
internal sealed class BenchmarkCatalog(Assembly? assembly)
{
    private readonly List<Type> classes =
    [
        .. (assembly?.GetExportedTypes() ?? []).Where(type =>
            !type.IsAbstract && type.IsSubclassOf(typeof(CaseBenchmark))),
    ];

    public static string CaseIdOf(BenchmarkCase benchmark) => Create(benchmark).CaseId;

    /// <summary>Whether calling its method is all there is to running it.</summary>
    public static bool IsPlain(BenchmarkCase benchmark)
    {
        var (own, method) = (benchmark.Descriptor, benchmark.Descriptor.WorkloadMethod);
        MethodInfo?[] steps =
            [own.GlobalSetupMethod, own.IterationSetupMethod, own.IterationCleanupMethod, own.GlobalCleanupMethod];
        return method.ReturnType.IsAssignableTo(typeof(Task))
            && method.GetParameters().Length == 0
            && own.OperationsPerInvoke == 1
            && steps.All(step => step?.DeclaringType == typeof(CaseBenchmark));
    }

    /// <summary>Has the runner's turns call the benchmark's method.</summary>
    public static CaseRunner Bind(BenchmarkCase benchmark, CaseRunner runner)
    {
        var instance = Create(benchmark);
        instance.Use(runner);
        runner.Send = benchmark.Descriptor.WorkloadMethod.CreateDelegate<Func<Task>>(instance);
        return runner;
    }

    /// <summary>The benchmarks of the workload's cases that pass the config's filters, by class.</summary>
    public List<BenchmarkRunInfo> Find(Workload workload, IConfig config)
    {
        var own = ClassesOf(workload.Study);
        var ids = workload.Cases.Select(item => item.Id).ToList();
        var withClass = own
            .SelectMany(type => BenchmarkConverter.TypeToBenchmarks(type).BenchmarksCases)
            .Select(CaseIdOf);
        StudyBenchmark.Cases = [.. ids.Except(withClass)];
        if (StudyBenchmark.Cases.Any())
        {
            own.Add(typeof(StudyBenchmark));
        }

        var found = new List<BenchmarkRunInfo>();
        foreach (var type in own)
        {
            var all = BenchmarkConverter.TypeToBenchmarks(type, config);
            var selected = Array.FindAll(all.BenchmarksCases, benchmark => ids.Contains(CaseIdOf(benchmark)));
            if (selected.Length > 0)
            {
                found.Add(new BenchmarkRunInfo(selected, type, all.Config));
            }
        }

        return found;
    }

    /// <summary>Leaves only the cases that BenchmarkDotNet's filters select, so that nothing else is seeded.</summary>
    public IReadOnlyList<Workload> Filter(IEnumerable<Workload> workloads, BenchmarkConfig config)
    {
        var selected = new List<Workload>();
        foreach (var workload in workloads)
        {
            var found = Find(workload, config.Create(""));
            if (config.NeedsOwnProcess && found.Exists(info => info.Type == typeof(StudyBenchmark)))
            {
                throw new InputException(
                    $"'{workload.Study.Name}' has cases without a benchmark class, and those can't get a process of "
                        + "their own. Leave out --isolate and the flags that imply it, such as --runtimes.");
            }

            var ids = found.SelectMany(info => info.BenchmarksCases).Select(CaseIdOf).ToHashSet();
            selected.Add(workload.Where(item => ids.Contains(item.Id)));
        }

        selected.RemoveAll(workload => workload.Cases.Count == 0);
        if (selected.Count == 0)
        {
            throw new InputException(
                $"No benchmark matches `{string.Join(' ', config.Flags.Arguments)}`. `--list flat` shows their names; "
                    + "quote a glob, as in --filter '*Computed*'.");
        }

        return selected;
    }

    public bool HasClassesFor(Study study) => ClassesOf(study).Count > 0;

    /// <summary>Answers <c>--list</c> and <c>--info</c> as BenchmarkDotNet does, for some studies or for all.</summary>
    public void PrintList(BenchmarkFlags flags, IEnumerable<Study>? studies) =>
        BenchmarkSwitcher.FromTypes([.. studies?.SelectMany(ClassesOf) ?? classes]).Run(flags.Arguments);

    private List<Type> ClassesOf(Study study) =>
        classes.FindAll(type => Create(type).Study.GetType() == study.GetType());

    private static CaseBenchmark Create(BenchmarkCase benchmark)
    {
        var instance = Create(benchmark.Descriptor.Type);
        foreach (var parameter in benchmark.Parameters.Items)
        {
            benchmark.Descriptor.Type.GetProperty(parameter.Name)?.SetValue(instance, parameter.Value);
            benchmark.Descriptor.Type.GetField(parameter.Name)?.SetValue(instance, parameter.Value);
        }

        return instance;
    }

    private static CaseBenchmark Create(Type type) => (CaseBenchmark)Activator.CreateInstance(type)!;
}
