namespace SchemaBench;

/// <summary>Adds up how much of a script's time the interpreter takes, on any number of threads.</summary>
internal sealed class InterpreterClock
{
    private long totalTicks;
    private long waitedTicks;

    /// <summary>From 0 to 1; null if nothing has been interpreted.</summary>
    public double? Share => totalTicks == 0 ? null : Math.Round(1 - ((double)waitedTicks / totalTicks), 3);

    /// <param name="total">For a request.</param>
    /// <param name="waited">The part of it that the driver and the server took.</param>
    public void Add(TimeSpan total, TimeSpan waited)
    {
        Interlocked.Add(ref totalTicks, total.Ticks);
        Interlocked.Add(ref waitedTicks, waited.Ticks);
    }

    public void Reset() => (totalTicks, waitedTicks) = (0, 0);
}
