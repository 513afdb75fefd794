using System.Diagnostics.Metrics;

namespace SchemaBench.Measuring;

/// <summary>The live metrics of a load, for <c>--metrics-port</c> or <c>dotnet-counters</c>.</summary>
internal static class LoadMetrics
{
    public static readonly Meter Meter = new("schemabench");
    private static readonly Histogram<double> Latency = Meter.CreateHistogram<double>(
        "latency_seconds", description: "From when a request was due until its answer.");

    private static readonly Counter<long> Errors = Meter.CreateCounter<long>(
        "errors_total", description: "Requests that failed.");
    private static readonly Counter<long> Dropped = Meter.CreateCounter<long>(
        "not_sent_total", description: "Requests that were due and never started.");

    public static void Completed(LoadedOperation load, TimeSpan latency) =>
        Latency.Record(latency.TotalSeconds, new("design", load.Design), new("operation", load.Operation));

    public static void Failed(LoadedOperation load) =>
        Errors.Add(1, new("design", load.Design), new("operation", load.Operation));

    public static void NotSent(LoadedOperation load) =>
        Dropped.Add(1, new("design", load.Design), new("operation", load.Operation));
}
