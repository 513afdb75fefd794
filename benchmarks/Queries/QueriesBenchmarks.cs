using SchemaBench.Studies.Queries;

namespace SchemaBench.Benchmarks.Queries;

/// <summary>Times <c>deep-page</c> on each design that does it.</summary>
public class DeepPage() : OperationBenchmark<QueriesStudy>("deep-page");

/// <summary>Times <c>two-fields</c> on each design that does it.</summary>
public class TwoFields() : OperationBenchmark<QueriesStudy>("two-fields");

/// <summary>Times <c>array-head</c> on each design that does it.</summary>
public class ArrayHead() : OperationBenchmark<QueriesStudy>("array-head");

/// <summary>Times <c>by-status</c> on each design that does it.</summary>
public class ByStatus() : OperationBenchmark<QueriesStudy>("by-status");

/// <summary>Times <c>with-customer</c> on each design that does it.</summary>
public class WithCustomer() : OperationBenchmark<QueriesStudy>("with-customer");

/// <summary>Times <c>revenue</c> on each design that does it.</summary>
public class Revenue() : OperationBenchmark<QueriesStudy>("revenue");

/// <summary>Times <c>tags-by-year</c> on each design that does it.</summary>
public class TagsByYear() : OperationBenchmark<QueriesStudy>("tags-by-year");

/// <summary>Times <c>dashboard</c> on each design that does it.</summary>
public class Dashboard() : OperationBenchmark<QueriesStudy>("dashboard");
