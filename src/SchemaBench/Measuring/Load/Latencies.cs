using HdrHistogram;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Durations from a microsecond to a day, to three digits, in constant memory.</summary>
internal sealed class Latencies
{
    private const long MostMicroseconds = 24L * 3600 * 1_000_000;
    private readonly LongHistogram histogram = new(MostMicroseconds, 3);

    public long Count => histogram.TotalCount;

    public void Add(TimeSpan time) =>
        histogram.RecordValue(Math.Clamp((long)time.TotalMicroseconds, 1, MostMicroseconds));

    public void Reset() => histogram.Reset();

    public Percentiles? InMilliseconds() => Count == 0 ? null : new(At(50), At(95), At(99), At(99.9), At(100));

    /// <summary>By nearest rank. Left to round for itself, the histogram can pick the value below it.</summary>
    private double At(double percentile) =>
        histogram.GetValueAtPercentile(100 * Math.Ceiling((Count * percentile / 100) - 1e-9) / Count) / 1000.0;
}
