
namespace SchemaBench.Advising;

/// <summary>Weighs what a change saves against what it costs, over a day of the whole workload.</summary>
internal sealed class DayLedger(Lab lab, Prober prober, Racer racer)
{
    /// <summary>An operation without <c>perDay</c> counts once.</summary>
    public double WeightOf(string operation) => lab.Study.Operations.Single(each => each.Name == operation).PerDay ?? 1;

    public async Task<double> DayOfAsync(DesignSpec design, string operation) =>
        await prober.OfAsync(design, operation) is { Failure: null } probe ? WeightOf(operation) * probe.Ns : 0;

    /// <summary>Null if the change pays; otherwise why not.</summary>
    /// <param name="old">Before the change.</param>
    /// <param name="now">After it.</param>
    /// <param name="operation">What the change is for.</param>
    /// <param name="gain">How many times as fast that has become.</param>
    public async Task<string?> LossAsync(DesignSpec old, DesignSpec now, string operation, double gain)
    {
        var saved = await DayOfAsync(old, operation) * (1 - (1 / gain));
        var others = old.Operations.Keys
            .Where(other => other != operation && old.KeyOf(other) != now.KeyOf(other))
            .ToLookup(lab.IsWrite);
        var (cost, slower) = (0.0, new List<string>());
        foreach (var write in others[true])
        {
            // A write's time is too noisy to show a small cost, so it counts at the worse end of its interval.
            var change = (await racer.GainAsync(old, now, write)).Inverse();
            cost += await DayOfAsync(old, write) * (change.High - 1);
            slower.AddRange(change.High > 1 ? [$"{write} takes {change.Describe()} as long"] : []);
        }

        // Other reads may gain from it too, which is only looked into if that could tip the balance.
        foreach (var read in others[false].TakeWhile(_ => saved <= cost))
        {
            saved += await DayOfAsync(old, read) * (1 - (1 / (await racer.GainAsync(old, now, read)).Ratio));
        }

        return saved > cost || slower.Count == 0
            ? null
            : $"It saves {Units.Time(Math.Max(0, saved))} a day in reads and may cost {Units.Time(cost)} in writes: "
                + $"{string.Join(", ", slower)}.";
    }

    /// <summary>Whether the reads and writes that use an index are better off with it, taken together.</summary>
    public async Task<bool> IsNeededAsync(DesignSpec design, DesignSpec without, IEnumerable<string> users)
    {
        var (saved, isClear) = (0.0, false);
        foreach (var operation in users)
        {
            var with = await prober.OfAsync(design, operation);
            var gain = (await prober.OfAsync(without, operation, with.Ns)).Failure is null
                ? await racer.GainAsync(without, design, operation)
                : null;
            if (gain is null)
            {
                return true;
            }

            saved += await DayOfAsync(design, operation) * (gain.Ratio - 1);
            isClear |= gain.Low > 1 && gain.Ratio > Racer.LeastGain;
        }

        return isClear && saved > 0;
    }
}
