using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Has each case that both sides of a <c>check</c> offer take turns with itself, request by request.</summary>
/// <param name="thresholdPercent">The change of time that matters. A large one needs few turns.</param>
/// <param name="budget">For a case in a round. With null, the scale decides.</param>
/// <param name="progress">Where to say which case it is.</param>
internal sealed class SideBySide(double thresholdPercent, TimeSpan? budget, Progress progress)
{
    private readonly List<(string Case, PairedTime Time)> rounds = [];

    /// <summary>By case, over all rounds so far.</summary>
    public Dictionary<string, PairedTime> Times => rounds
        .GroupBy(round => round.Case, round => round.Time)
        .ToDictionary(same => same.Key, same => PairedTime.Pool([.. same]));

    /// <summary>Takes both sides through the studies that they share.</summary>
    public async Task RunAsync(RunningSide old, RunningSide now, bool isOldFirst)
    {
        var (first, second) = isOldFirst ? (old, now) : (now, old);
        await first.GoOnAsync();
        await second.GoOnAsync();
        while (old.Offer is { } before && now.Offer is { } after)
        {
            if (before.Study != after.Study)
            {
                // The base has only some of the studies, in the same order.
                await now.GoOnAsync();
                continue;
            }

            var cases = before.Cases.Intersect(after.Cases).ToList();
            foreach (var (index, id) in cases.Index())
            {
                progress.Step($"Timing {id} on both sides", index + 1, cases.Count);
                await RaceAsync(id, old, now, budget ?? TurnPlan.For(after.Scale).CheckedCase);
            }

            await first.GoOnAsync();
            await second.GoOnAsync();
        }
    }

    private async Task RaceAsync(string id, RunningSide old, RunningSide now, TimeSpan time)
    {
        try
        {
            ITurnTaker[] takers = [await old.OpenAsync(id), await now.OpenAsync(id)];
            if (takers.DistinctBy(taker => (taker.Shape.Rotation, taker.Shape.ReseedNs is null)).Count() > 1)
            {
                // The operation itself has changed, so there are no pairs.
                return;
            }

            var margin = Math.Min(0.05, thresholdPercent / 100 / 2);
            var race = new CloseRace(takers, () => Task.CompletedTask) { FinestMargin = margin };
            var (times, ratio) = (await race.RunAsync([(1, 0)], time)).Estimate();
            rounds.Add((id, new PairedTime(times[0], ratio(1, 0))));
        }
        catch (RunningSide.LostTurnException)
        {
            // The side reports it when it ends.
        }
    }
}
