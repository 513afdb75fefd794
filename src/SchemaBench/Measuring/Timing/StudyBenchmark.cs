using System.ComponentModel;
using BenchmarkDotNet.Attributes;

namespace SchemaBench;

/// <summary>
/// Times the cases that have no class of their own, such as a study file's. Only the tool can run it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class StudyBenchmark : CaseBenchmark
{
    /// <summary>The id of the case being timed.</summary>
    [ParamsSource(nameof(Cases))]
    public string Case { get; set; } = "";

    /// <summary>The ids of the cases to time, which the tool sets.</summary>
    public static IEnumerable<string> Cases { get; internal set; } = [];

    /// <inheritdoc/>
    protected override string CaseName => Case;

    internal override Study Study => throw new InvalidOperationException("Only the tool can run StudyBenchmark.");

    internal override string CaseId => Case;

    /// <summary>Sends one request.</summary>
    [Benchmark]
    public Task Run() => NextRequestAsync();
}
