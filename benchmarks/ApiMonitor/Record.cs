using SchemaBench.Studies.ApiMonitor;

namespace SchemaBench.Benchmarks.ApiMonitor;

/// <summary>Times <c>record</c> on each design that does it.</summary>
public class Record() : OperationBenchmark<ApiMonitorStudy>("record");
