using BenchmarkDotNet.Attributes;
using SchemaBench.Studies.ApiMonitor;

namespace SchemaBench.Benchmarks.ApiMonitor;

/// <summary>Times <c>summary</c> on each design that does it.</summary>
public class Summary() : OperationBenchmark<ApiMonitorStudy>("summary")
{
    /// <summary>How far back the summary reaches.</summary>
    [Params("day", "month", "all")]
    public string Period { get; set; } = "day";

    /// <inheritdoc/>
    protected override string CaseName => $"{base.CaseName} period={Period}";
}
