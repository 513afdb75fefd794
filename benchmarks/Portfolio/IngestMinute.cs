using SchemaBench.Studies.Portfolio;

namespace SchemaBench.Benchmarks.Portfolio;

/// <summary>Times <c>ingest-minute</c> on each design that does it.</summary>
public class IngestMinute() : OperationBenchmark<PortfolioStudy>("ingest-minute");
