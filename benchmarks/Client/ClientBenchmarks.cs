using SchemaBench.Studies.Client;

namespace SchemaBench.Benchmarks.Client;

/// <summary>Times <c>read-many</c> on each design that does it.</summary>
public class ReadMany() : OperationBenchmark<ClientStudy>("read-many");

/// <summary>Times <c>hot-read</c> on each design that does it.</summary>
public class HotRead() : OperationBenchmark<ClientStudy>("hot-read");

/// <summary>Times <c>updates</c> on each design that does it.</summary>
public class Updates() : OperationBenchmark<ClientStudy>("updates");

/// <summary>Times <c>write</c> on each design that does it.</summary>
public class Write() : OperationBenchmark<ClientStudy>("write");

/// <summary>Times <c>concurrent-reads</c> on each design that does it.</summary>
public class ConcurrentReads() : OperationBenchmark<ClientStudy>("concurrent-reads");
