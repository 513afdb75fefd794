using System.Net;
using Prometheus;

namespace SchemaBench.Measuring;

/// <summary>Serves <see cref="LoadMetrics"/> to Prometheus, on loopback only.</summary>
internal sealed class MetricsEndpoint : IDisposable
{
    private readonly HttpListener listener = new();
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly IDisposable adapter;

    public MetricsEndpoint(int port)
    {
        Loopback.RefuseTakenPort(port, "--metrics-port");
        adapter = MeterAdapter.StartListening(new MeterAdapterOptions
        {
            Registry = registry,
            MetricFactory = Metrics.WithCustomRegistry(registry),
            InstrumentFilterPredicate = instrument => instrument.Meter == LoadMetrics.Meter,
            ResolveHistogramBuckets = _ => Histogram.ExponentialBuckets(0.000125, 2, 20),
        });

        // The listener answers only to the host names that it is given.
        listener.Prefixes.Add($"http://127.0.0.1:{port}/");
        listener.Prefixes.Add($"http://localhost:{port}/");
        listener.Start();
        _ = ServeAsync();
    }

    public void Dispose()
    {
        listener.Close();
        adapter.Dispose();
    }

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            try
            {
                using var response = (await listener.GetContextAsync()).Response;
                response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
                await registry.CollectAndExportAsTextAsync(response.OutputStream);
            }
            catch (Exception error) when (error is HttpListenerException or IOException or ObjectDisposedException)
            {
                // The scraper hung up, or the load is over.
            }
        }
    }
}
