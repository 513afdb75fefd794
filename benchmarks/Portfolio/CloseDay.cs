using SchemaBench.Studies.Portfolio;

namespace SchemaBench.Benchmarks.Portfolio;

/// <summary>Times <c>close-day</c> on each design that does it.</summary>
public class CloseDay() : OperationBenchmark<PortfolioStudy>("close-day");
