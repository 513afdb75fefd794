using SchemaBench.Studies.Indexing;

namespace SchemaBench.Benchmarks.Indexing;

/// <summary>Times <c>top-ten</c> on each design that does it.</summary>
public class TopTen() : OperationBenchmark<IndexingStudy>("top-ten");

/// <summary>Times <c>second-field</c> on each design that does it.</summary>
public class SecondField() : OperationBenchmark<IndexingStudy>("second-field");

/// <summary>Times <c>rare-status</c> on each design that does it.</summary>
public class RareStatus() : OperationBenchmark<IndexingStudy>("rare-status");

/// <summary>Times <c>word</c> on each design that does it.</summary>
public class Word() : OperationBenchmark<IndexingStudy>("word");

/// <summary>Times <c>prefix</c> on each design that does it.</summary>
public class Prefix() : OperationBenchmark<IndexingStudy>("prefix");

/// <summary>Times <c>radius</c> on each design that does it.</summary>
public class Radius() : OperationBenchmark<IndexingStudy>("radius");

/// <summary>Times <c>insert</c> on each design that does it.</summary>
public class Insert() : OperationBenchmark<IndexingStudy>("insert");
