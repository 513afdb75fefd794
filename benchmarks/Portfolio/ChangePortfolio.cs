using SchemaBench.Studies.Portfolio;

namespace SchemaBench.Benchmarks.Portfolio;

/// <summary>Times <c>change-portfolio</c> on each design that does it.</summary>
public class ChangePortfolio() : OperationBenchmark<PortfolioStudy>("change-portfolio");
