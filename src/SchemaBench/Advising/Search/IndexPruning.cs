using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Takes out the indexes that the workload as a whole doesn't need.</summary>
internal sealed class IndexPruning(Lab lab, Prober prober, DayLedger ledger, Action<string, string, string> turnDown)
{
    /// <summary>The design without them, and for each operation the new indexes that it uses.</summary>
    public async Task<(DesignSpec, ILookup<string, IndexSpec>)> RunAsync(DesignSpec design, Func<bool> mayGoOn)
    {
        // Short keys go first, as a longer one that starts alike may serve their queries.
        var added = design.IndexesBeyond(lab.Start);
        foreach (var index in added.Where(index => !index.HasDuty).OrderBy(index => index.Key.ElementCount))
        {
            var users = await UsersAsync(design, index);
            var without = design.Without(index).With(lab.Start.AllIndexes().Where(index.Serves));
            if (users.Count == 0 || (mayGoOn() && !await ledger.IsNeededAsync(design, without, users)))
            {
                design = without;
                users.ForEach(user => turnDown(user, $"{index}", "The workload is about as fast without it."));
            }
        }

        // One that the study never used may serve a query outside it, and stays unless a new one starts like it.
        // So does any after a change of schema, as keeping the copies true may need it.
        added = design.IndexesBeyond(lab.Start);
        foreach (var index in design.AllIndexes().Except(added).Where(design.MayLose).ToList())
        {
            var wasReplaced = added.Exists(other => other.Serves(index))
                || (design.DataKey() == lab.Start.DataKey() && (await UsersAsync(lab.Start, index)).Count > 0);
            if (wasReplaced && (await UsersAsync(design, index)).Count == 0)
            {
                design = design.Without(index);
            }
        }

        var uses = new List<(string Operation, IndexSpec Index)>();
        foreach (var index in added)
        {
            uses.AddRange((await UsersAsync(design, index)).Select(user => (user, index)));
        }

        return (design, uses.ToLookup(use => use.Operation, use => use.Index));
    }

    /// <summary>An operation whose plan isn't known counts as a user.</summary>
    private async Task<List<string>> UsersAsync(DesignSpec design, IndexSpec index) => await design.Operations.Keys
        .Where(operation => design.MayUse(operation, index))
        .ToAsyncEnumerable()
        .Where(async (operation, _) => await prober.OfAsync(design, operation) is var probe
            && (probe.Uses(index) || probe.Failure is not null || probe.Requests.Any(r => r.Work.KeysExamined is null)))
        .ToListAsync();
}
