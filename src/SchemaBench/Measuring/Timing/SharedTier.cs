namespace SchemaBench.Measuring;

/// <summary>
/// Keeps timing under the throttle of Atlas's free and Flex clusters, which would otherwise be timed in the design's
/// place. Each iteration is a short burst, after a pause that is not timed.
/// </summary>
internal static class SharedTier
{
    /// <summary>The free tier's limit. That of Flex is 500, but no reply tells the two apart.</summary>
    public const int OperationsPerSecond = 100;

    /// <summary>Longer than the second over which the limit is counted.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromSeconds(1.1);

    private const int Iterations = 5;

    /// <summary>Null where a single request is already over the limit.</summary>
    public static TimeBudget? Fit(TimeBudget budget, long roundTrips)
    {
        // Half of the limit is left for the driver's and the tool's own commands.
        var burst = (int)Math.Max(1, OperationsPerSecond / 2 / Math.Max(1, roundTrips));
        return roundTrips >= OperationsPerSecond
            ? null
            : budget with
            {
                Requests = Math.Min(budget.Requests, burst),
                Warmups = 1,
                Iterations = Math.Min(budget.Iterations, Iterations),
            };
    }
}
