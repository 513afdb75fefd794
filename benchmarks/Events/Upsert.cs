using SchemaBench.Studies.Events;

namespace SchemaBench.Benchmarks.Events;

/// <summary>Times <c>upsert</c> on each design that does it.</summary>
public class Upsert() : OperationBenchmark<EventsStudy>("upsert");
