using SchemaBench.Studies.Events;

namespace SchemaBench.Benchmarks.Events;

/// <summary>Times <c>report</c> on each design that does it.</summary>
public class Report() : OperationBenchmark<EventsStudy>("report");
