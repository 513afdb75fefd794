using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Picks the best of an operation's ideas: the fastest that the judge accepts, or a smaller equal.</summary>
internal sealed class IdeaTrials(
    WorkCounter counter, Racer racer, IndexSearch indexes, IndexAllowance allowance, Judge judge, Rejections rejections)
{
    /// <summary>How many sets of indexes an idea gets, where the fastest does harm.</summary>
    private const int MostIndexSets = 3;

    /// <summary>Null if none is taken. Those that aren't are noted with the reason.</summary>
    /// <param name="best">The best so far.</param>
    /// <param name="ideas">For one operation, which runs in that design. The likeliest come first.</param>
    /// <param name="mayGoOn">Whether there is time for more than the first.</param>
    public async Task<Idea?> BestAsync(Advice best, IReadOnlyList<Idea> ideas, Func<bool> mayGoOn)
    {
        if (ideas is not [{ Operation: var operation }, ..]
            || await racer.FirstLookAsync(best.Design, operation) is not { } rivalNs)
        {
            return null;
        }

        var looks = new List<Look>();
        foreach (var idea in ideas.TakeWhile((_, i) => i == 0 || mayGoOn()))
        {
            looks.Add(await LookAtAsync(idea, looks.Select(look => look.Ns).Append(rivalNs).Min()));
        }

        var near = looks.Min(look => look.Ns) * Racer.LeastGain;
        Idea? taken = null;
        foreach (var (place, look) in looks.OrderBy(look => (Math.Max(look.Ns, near), look.Indexed.Parts)).Index())
        {
            if (taken is not null || (look.Ns > near && look.Ns > rivalNs))
            {
                var slower = $"It takes about {Units.Time(look.Ns)}, against {Units.Time(rivalNs)}.";
                rejections.Add(look.Indexed, look.Failure ?? slower);
            }
            else if (place < 2 || mayGoOn())
            {
                taken = await TryAsync(best, look.Idea, rivalNs, mayGoOn);
                rivalNs = taken is null ? rivalNs : await racer.FirstLookAsync(taken.Design, operation) ?? rivalNs;
            }
        }

        return taken;
    }

    /// <summary>With only the likeliest indexes.</summary>
    private async Task<Look> LookAtAsync(Idea idea, double rivalNs)
    {
        var indexed = await indexes.RunAsync(idea, [], rivalNs, () => false);
        var work = await counter.OfAsync(indexed.Design, idea.Operation, rivalNs);
        var ns = work.Failure is null ? await racer.FirstLookAsync(indexed.Design, idea.Operation) : null;
        return new(idea, indexed, ns ?? double.PositiveInfinity, work.Failure);
    }

    /// <summary>The idea with the best indexes that the judge accepts, or null.</summary>
    private async Task<Idea?> TryAsync(Advice best, Idea idea, double rivalNs, Func<bool> mayGoOn)
    {
        var needed = best.SchemaChanges.SelectMany(change => change.NeededIndexes);
        var refused = new List<IndexSpec>();
        for (var attempt = 1; attempt <= MostIndexSets; attempt++)
        {
            var wanted = await indexes.RunAsync(idea, refused, rivalNs, mayGoOn);
            var indexed = await allowance.FitAsync(wanted, needed);
            rejections.Add(idea.Operation, [.. wanted.Indexes.Except(indexed?.Indexes ?? [])], allowance.Refusal);
            if (indexed is null)
            {
                rejections.Add(wanted, allowance.Refusal);
                break;
            }

            var objection = rejections.WhyTakenBack(indexed) is { } why
                ? new(why)
                : await judge.ObjectionAsync(best.Design, indexed);
            if (objection is null)
            {
                return indexed;
            }

            // What is wrong with the fastest set says more than that a later one is slow.
            if (attempt == 1 || idea.Rules.Count == 0)
            {
                rejections.Add(indexed, objection.Because);
            }

            if (objection.IsTooSlow || indexed.Indexes.Count == 0 || !mayGoOn())
            {
                break;
            }

            refused.AddRange(indexed.Indexes);
        }

        return null;
    }

    /// <summary>An idea as it came and with its likeliest indexes, and about how long a request then takes.</summary>
    private sealed record Look(Idea Idea, Idea Indexed, double Ns, string? Failure);
}
