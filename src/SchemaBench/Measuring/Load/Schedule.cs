namespace SchemaBench.Measuring;

/// <summary>When one operation's requests are due: steps of equal length, each at a steady rate.</summary>
internal sealed record Schedule(IReadOnlyList<double> Rates, TimeSpan StepLength)
{
    public TimeSpan Length => StepLength * Rates.Count;

    public double? RateAt(TimeSpan time) => time < Length ? Rates[(int)(time / StepLength)] : null;

    /// <summary>A fraction of a request that is left at the end of a step carries over into the next.</summary>
    public IEnumerable<DueRequest> Requests()
    {
        double before = 0;
        long sent = 0;
        foreach (var (step, rate) in Rates.Index())
        {
            var after = before + (rate * StepLength.TotalSeconds);
            for (; sent < after - 1e-6; sent++)
            {
                yield return new DueRequest(
                    (StepLength * step) + TimeSpan.FromSeconds(Math.Max(0, sent - before) / rate), step);
            }

            before = after;
        }
    }
}

/// <summary>A request's time from the start of the load, and its step.</summary>
internal readonly record struct DueRequest(TimeSpan Time, int Step);
