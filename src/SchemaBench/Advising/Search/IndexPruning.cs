using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Takes out the new indexes that later ideas have made needless. The user's own stay, as they may serve a query
/// outside the study.
/// </summary>
internal sealed class IndexPruning(
    Lab lab, WorkCounter counter, Racer racer, IndexContest contest, Judge judge, Rejections rejections)
{
    /// <summary>The advice without them.</summary>
    public async Task<Advice> RunAsync(Advice advice, Func<bool> mayGoOn)
    {
        // A summary is tiny in a study, so no measurement shows what it will need when it has grown.
        var needed = advice.SchemaChanges.SelectMany(change => change.NeededIndexes).ToList();
        var design = advice.Design;

        // Short keys go first, as a longer one that starts alike may serve their queries.
        var added = design.IndexesBeyond(lab.Start).Where(index => !index.HasDuty && !needed.Contains(index));
        foreach (var index in added.OrderBy(index => index.Key.ElementCount))
        {
            var replaced = lab.Start.AllIndexes().Concat(needed).Where(index.Serves);
            var without = design.Without(index).With(replaced);
            var users = await UsersAsync(design, index);
            if (users.Count == 0 || (mayGoOn() && !await IsNeededAsync(design, without, users)))
            {
                design = without;
                users.ForEach(user => rejections.Add(user, [index], "The workload is about as fast without it."));
            }
        }

        return advice with { Design = design };
    }

    private async Task<bool> IsNeededAsync(DesignSpec design, DesignSpec without, List<string> users)
    {
        foreach (var user in users)
        {
            var ns = await racer.FirstLookAsync(design, user) ?? 0;
            if (await contest.IsClearlyBetterAsync(design, without, user, ns))
            {
                return true;
            }
        }

        return await judge.HarmAsync(design, without, users) is not null;
    }

    /// <summary>An operation whose plans aren't all known counts as a user. One that fails anyway doesn't.</summary>
    private async Task<List<string>> UsersAsync(DesignSpec design, IndexSpec index)
    {
        var users = new List<string>();
        foreach (var operation in lab.Operations.Where(operation => design.MayUse(operation, index)))
        {
            var work = await counter.OfAsync(design, operation);
            if (work.Uses(index) || work.Requests.Any(each => each.Counted.Work.Work.KeysExamined is null))
            {
                users.Add(operation);
            }
        }

        return users;
    }
}
