using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>
/// Finds the highest rate within a latency limit: it doubles until a trial fails, then halves the gap.
/// </summary>
internal static class RateSearch
{
    private const int MostTrials = 16;
    private const double Precision = 1.1;
    private const double LowestRate = 1;

    /// <summary>The figures of the best trial, or the last if none held, with every trial as a step.</summary>
    public static async Task<LoadResult> RunAsync(
        Func<double, Task<LoadResult>> trial, double firstRate, TimeSpan limit, CancellationToken token)
    {
        var trials = new List<LoadResult>();
        LoadResult? best = null;
        double? held = null;
        double? failed = null;
        var rate = Math.Max(LowestRate, firstRate);
        while (trials.Count < MostTrials && rate >= LowestRate)
        {
            rate = Math.Round(rate, rate < 20 ? 1 : 0);
            trials.Add(await trial(rate));
            if (token.IsCancellationRequested)
            {
                break;
            }

            if (Holds(trials[^1], limit))
            {
                (best, held) = (trials[^1], rate);
            }
            else
            {
                failed = rate;
            }

            if (failed <= held * Precision)
            {
                break;
            }

            rate = NextRate(rate, held, failed);
        }

        var shown = best ?? trials[^1];
        return shown with
        {
            P99LimitMs = limit.TotalMilliseconds,
            MaxPerSecond = held,
            Steps = [.. trials.Select(each => each.Steps[0] with { AchievedPerSecond = each.AchievedPerSecond })],
            Notes = [Outcome(held, failed), .. shown.Notes],
        };
    }

    private static double NextRate(double rate, double? held, double? failed) => (held, failed) switch
    {
        (_, null) => rate * 2,
        (null, _) => rate / 2,
        ({ } low, { } high) => Math.Sqrt(low * high),
    };

    private static string Outcome(double? held, double? failed) => (held, failed) switch
    {
        (null, _) => $"No rate from {LowestRate} a second up held the limit.",
        (_, null) => "No trial failed, so it may hold more.",
        _ => $"It held {Units.Number(held)} a second, and not {Units.Number(failed)}.",
    };

    private static bool Holds(LoadResult trial, TimeSpan limit) =>
        trial is { Errors: 0, NotSent: 0 }
        && trial.LatencyMs?.P99 <= limit.TotalMilliseconds
        && trial.AchievedPerSecond >= trial.RequestedPerSecond * 0.95;
}
