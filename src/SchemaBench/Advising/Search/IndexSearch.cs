using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Finds the indexes for one operation. It starts with the likeliest at every place that reads a collection, and then
/// tries the others one place at a time, so its time grows with the places and not with their combinations.
/// </summary>
internal sealed class IndexSearch(Prober prober, Racer racer, Action<string, string, string> turnDown)
{
    /// <summary>For each index that was tried, what it is for.</summary>
    public Dictionary<IndexSpec, string> Purposes { get; } = [];

    /// <summary>The design with the new indexes that serve the operation best.</summary>
    /// <param name="design">It gets no index that the operation's plans don't use.</param>
    /// <param name="operation">Its name.</param>
    /// <param name="rivalNs">The time to beat.</param>
    /// <param name="mayGoOn">Whether there is time to try more than the likeliest.</param>
    public async Task<DesignSpec> RunAsync(DesignSpec design, string operation, double rivalNs, Func<bool> mayGoOn)
    {
        var sites = await SitesAsync(design, operation, rivalNs);
        List<IndexSpec>[] chosen = [.. sites.Select(options => options[0])];
        DesignSpec Build() =>
            design.WithInstead(chosen.SelectMany(each => each).OrderByDescending(i => i.Key.ElementCount));

        var best = Build();
        foreach (var (site, option) in sites.SelectMany((all, site) => all.Skip(1).Select(option => (site, option))))
        {
            var kept = chosen[site];
            chosen[site] = option;
            var trial = Build();
            if (trial.KeyOf(operation) != best.KeyOf(operation) && mayGoOn()
                && await IsBetterAsync(best, trial, operation, rivalNs))
            {
                best = trial;
            }
            else
            {
                chosen[site] = kept;
            }
        }

        var probe = await prober.OfAsync(best, operation, rivalNs);
        var unused = best.IndexesBeyond(design).FindAll(index => !probe.Uses(index));
        unused.ForEach(index => turnDown(operation, $"{index}", probe.Failure ?? "The planner didn't use it."));
        return design.WithInstead(best.IndexesBeyond(design).Except(unused));
    }

    /// <summary>Work screens, and time decides.</summary>
    private async Task<bool> IsBetterAsync(DesignSpec best, DesignSpec trial, string operation, double rivalNs)
    {
        var before = await prober.OfAsync(best, operation, rivalNs);
        var after = await prober.OfAsync(trial, operation, Math.Min(rivalNs, before.Ns));
        var added = trial.IndexesBeyond(best);
        var because = after switch
        {
            { Failure: { } failure } => failure,
            _ when before.Failure is not null => null,
            _ when added.Count > 0 && !added.Exists(after.Uses) => "The planner didn't use it.",
            _ when !after.Spares(before) && after.Ns > before.Ns / 2 =>
                $"It saves little or nothing over another choice: its work comes to {Units.Count(after.Work)} "
                + $"documents, against {Units.Count(before.Work)}.",
            _ => await racer.GainAsync(best, trial, operation) is { Low: <= Racer.LeastGain } gain
                ? $"It is {gain.Describe()} as fast as another choice."
                : null,
        };
        if (because is not null && added.Count > 0)
        {
            turnDown(operation, string.Join(" with ", added), because);
        }

        return because is null;
    }

    /// <summary>For each place, its sets of indexes to try. The last is none.</summary>
    private async Task<List<List<List<IndexSpec>>>> SitesAsync(DesignSpec design, string operation, double rivalNs)
    {
        // What a script sends is known only from running it, and its values can't be told from constants.
        var code = design.Operations[operation];
        var commands = code.Script is null
            ? code.Commands
            : (await prober.OfAsync(design, operation, rivalNs)).Plans
                .Select(plan => plan.Command!)
                .DistinctBy(command => (command.Collection, QueryShape.Of(WireFormat.Write(command))));
        var sites = new List<List<List<IndexSpec>>>();
        foreach (var site in commands.SelectMany(IndexSites.In))
        {
            var candidates = IndexCandidates.For(site)
                .Where(candidate => code.Script is null || candidate.Indexes.All(index => index.Partial is null))
                .ToList();
            foreach (var (index, purpose) in candidates.SelectMany(each => each.Indexes, (c, i) => (i, c.Purpose)))
            {
                Purposes.TryAdd(index, purpose);
            }

            sites.Add([.. candidates.Select(candidate => candidate.Indexes.ToList()), []]);
        }

        return sites;
    }
}
