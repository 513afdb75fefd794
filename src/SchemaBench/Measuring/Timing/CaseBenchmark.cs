using BenchmarkDotNet.Attributes;
using SchemaBench.Measuring;

namespace SchemaBench;

/// <summary>
/// A BenchmarkDotNet class that times cases of a study. It gets its seeded database from the fixture: the tool's
/// when the tool runs it, and otherwise one that it starts itself, on <c>SCHEMABENCH_URI</c> if that is set.
/// </summary>
[MemoryDiagnoser]
public abstract class CaseBenchmark
{
    private CaseRunner? runner;
    private IAsyncDisposable? owned;

    private protected CaseBenchmark() { }

    /// <summary>
    /// The case that the current <c>[Params]</c> stand for, such as <c>computed/report window=month</c>.
    /// </summary>
    protected abstract string CaseName { get; }

    internal abstract Study Study { get; }

    internal virtual string CaseId => $"{Study.Name}/{CaseName}";

    /// <summary>Gets the seeded database and the requests. BenchmarkDotNet calls it.</summary>
    [GlobalSetup]
    public async Task OpenCaseAsync()
    {
        if (CaseHost.Current is { } host)
        {
            runner = await host.OpenAsync(CaseId);
            return;
        }

        var own = await StandaloneFixture.StartAsync(Study, CaseId);
        (owned, runner) = (own, own.Runner);
    }

    /// <summary>Makes the iteration's writes ready, outside the timing. BenchmarkDotNet calls it.</summary>
    [IterationSetup]
    public void StartIteration() => runner!.StartIterationAsync().GetAwaiter().GetResult();

    /// <summary>Stops the clock of the request timeout. BenchmarkDotNet calls it.</summary>
    [IterationCleanup]
    public void EndIteration() => runner!.EndIteration();

    /// <summary>Drops the data and stops the server, if this class started them.</summary>
    [GlobalCleanup]
    public async Task CloseCaseAsync() => await (owned?.DisposeAsync() ?? default);

    /// <summary>For taking turns, where several classes are open at once.</summary>
    internal void Use(CaseRunner opened) => runner = opened;

    /// <summary>Sends the next request. The task ends when the whole answer is in memory.</summary>
    protected Task NextRequestAsync() => runner!.NextAsync();
}

/// <inheritdoc/>
public abstract class CaseBenchmark<TStudy> : CaseBenchmark
    where TStudy : Study, new()
{
    private static readonly TStudy Instance = new();

    internal sealed override Study Study => Instance;
}
