namespace SchemaBench.Results;

/// <summary>One entry of a PerformanceBench configuration's <c>models</c>.</summary>
internal sealed record PerfBenchModel(
    string ClassName,
    List<string> Measures,
    int Threads,
    int Iterations,
    string? ResultsUri,
    string ResultsDatabase,
    string ResultsCollection,
    string? Uri,
    List<string> Regions,
    DateTime BaseDate,
    string ClusterTier,
    int ApiCount);
