using MongoDB.Bson;

namespace SchemaBench.Results;

/// <summary>One region's summary in one iteration.</summary>
internal sealed record PerfBenchSample(
    PerfBenchModel Model,
    string Measure,
    string Region,
    DateTimeOffset Started,
    TimeSpan Duration,
    int Apis,
    int ApisWithCalls,
    long Calls)
{
    /// <summary>
    /// With PerformanceBench's names and types, which people's charts read. Its times are epoch milliseconds.
    /// </summary>
    public BsonDocument ToDocument() => new()
    {
        ["startTime"] = Started.ToUnixTimeMilliseconds(),
        ["endTime"] = Started.ToUnixTimeMilliseconds() + (long)Math.Round(Duration.TotalMilliseconds),
        ["duration"] = (long)Math.Round(Duration.TotalMilliseconds),
        ["model"] = Model.ClassName,
        ["measure"] = Measure,
        ["region"] = Region,
        ["baseDate"] = Model.BaseDate,
        ["apiCount"] = Apis,
        ["metricsCount"] = ApisWithCalls,
        ["transactionsCount"] = Calls,
        ["threads"] = Model.Threads,
        ["iterations"] = Model.Iterations,
        ["clusterTier"] = Model.ClusterTier,
    };
}
