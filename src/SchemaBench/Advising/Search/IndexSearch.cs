using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Finds the indexes for one idea. It starts with the likeliest at every place that reads a collection, and then
/// tries the others one place at a time, so its time grows with the places and not with their combinations. Last, it
/// takes out the fields that an index can do without.
/// </summary>
internal sealed class IndexSearch(Lab lab, WorkCounter counter, IndexContest contest, Rejections rejections)
{
    private const string Unused = "The planner didn't use it.";

    /// <summary>For each index that was tried, what it does, to follow "It ".</summary>
    private readonly List<(IndexSpec Index, string Purpose)> purposes = [];

    /// <summary>Null for an index that a pattern asked for.</summary>
    public string? PurposeOf(IndexSpec index) => purposes.Find(each => each.Index.Duplicates(index)).Purpose;

    /// <summary>The idea with the new indexes that serve its operation best.</summary>
    /// <param name="idea">It gets no index that the operation's plans don't use.</param>
    /// <param name="refused">Indexes that it must not get.</param>
    /// <param name="rivalNs">The time to beat.</param>
    /// <param name="mayGoOn">Whether there is time to try more than the likeliest.</param>
    public async Task<Idea> RunAsync(Idea idea, IReadOnlyList<IndexSpec> refused, double rivalNs, Func<bool> mayGoOn)
    {
        var (design, operation) = (idea.Design, idea.Operation);
        bool IsAllowed(IndexCandidate candidate) => !candidate.Indexes.Any(index => refused.Any(index.Duplicates));

        var sites = await SitesAsync(design, operation, rivalNs);
        var options = sites.ConvertAll(site => Options(design, operation, site).FindAll(IsAllowed));
        var chosen = options.ConvertAll(all => all[0]);
        DesignSpec Build(IEnumerable<IndexCandidate> candidates) => design.WithInstead(
            candidates.SelectMany(each => each.Indexes).OrderByDescending(index => index.Key.ElementCount));

        async Task TryAsync(int site, IndexCandidate candidate, Rejections? losers)
        {
            var (best, trial) = (Build(chosen), Build(chosen.Select((kept, i) => i == site ? candidate : kept)));
            if (trial.KeyOf(operation) != best.KeyOf(operation) && IsAllowed(candidate) && mayGoOn())
            {
                var (wins, because) = await CompareAsync(trial, best, operation, rivalNs);
                var lost = wins ? best.IndexesBeyond(trial) : trial.IndexesBeyond(best);
                losers?.Add(operation, [.. lost.Except(design.AllIndexes())], because);
                chosen[site] = wins ? candidate : chosen[site];
            }
        }

        foreach (var (site, all) in options.Index())
        {
            foreach (var candidate in all.Skip(1))
            {
                await TryAsync(site, candidate, rejections);
            }

            var whole = chosen[site];
            foreach (var field in Removable(sites[site], whole))
            {
                await TryAsync(site, Shortened(design, chosen[site], field), losers: null);
            }

            if (chosen[site] != whole)
            {
                rejections.Add(operation, whole.Indexes, "A shorter index does as well.");
            }
        }

        purposes.AddRange(chosen.SelectMany(each => each.Indexes, (each, index) => (index, each.Purpose)));
        var work = await counter.OfAsync(Build(chosen), operation, rivalNs);
        var added = Build(chosen).IndexesBeyond(design).ToLookup(work.Uses);
        foreach (var index in added[false])
        {
            rejections.Add(operation, [index], work.Failure ?? Unused);
        }

        return idea.WithIndexesOf(design.WithInstead(added[true]));
    }

    /// <summary>The likeliest first. The last is no index at all.</summary>
    private static List<IndexCandidate> Options(DesignSpec design, string operation, IndexSite site)
    {
        // A script's values can't be told from constants, and a partial index would be built on one of them.
        var isScript = design.Operations[operation].Script is not null;
        var candidates = IndexCandidates.For(site)
            .Where(candidate => !isScript || candidate.Indexes.All(index => index.Partial is null));
        return [.. candidates, new([], "")];
    }

    /// <summary>The fields that a lone index has only to narrow the search, the last first.</summary>
    private static List<string> Removable(IndexSite site, IndexCandidate candidate)
    {
        if (candidate.Indexes is not [var index] || CoveredFields.IsCovered(site, index))
        {
            return [];
        }

        string?[] needed = [site.JoinField, .. site.Query.Sort.Names, .. site.GroupOrder?.Names ?? []];
        return [.. index.Key.Names.Where(field => !needed.Contains(field)).Reverse()];
    }

    /// <summary>
    /// Work is counted on the data as it was seeded, which can't show what a field is worth once writes have changed
    /// it, as when a worker marks the jobs that it has claimed. So one such field always stays.
    /// </summary>
    private IndexCandidate Shortened(DesignSpec design, IndexCandidate candidate, string field)
    {
        var index = candidate.Indexes[0];
        var changed = lab.Operations.SelectMany(name => design.Operations[name].Commands)
            .Where(command => command.Collection == index.Collection)
            .SelectMany(command => (command.Change as BsonDocument ?? []).Values.OfType<BsonDocument>())
            .SelectMany(assignments => assignments.Names);
        if (index.Key.ElementCount == 1 || index.Key.Names.Intersect(changed).SequenceEqual([field]))
        {
            return candidate;
        }

        var key = new BsonDocument(index.Key.Where(each => each.Name != field));
        return new(
            [IndexSpec.On(index.Collection, key, index.Collation, index.Partial)],
            "has only those of the query's fields that spare the server work");
    }

    /// <summary>Whether the trial beats the best so far, or is as good and smaller, and why one loses.</summary>
    private async Task<(bool Wins, string Because)> CompareAsync(
        DesignSpec trial, DesignSpec best, string operation, double rivalNs)
    {
        var before = await counter.OfAsync(best, operation, rivalNs);
        var after = await counter.OfAsync(trial, operation, rivalNs);
        var added = trial.IndexesBeyond(best);
        if (after.Failure is not null || (added.Count > 0 && !added.Exists(after.Uses)))
        {
            return (false, after.Failure ?? Unused);
        }

        if (SizeOf(trial).CompareTo(SizeOf(best)) < 0 && before.Failure is null && after.IsNoMoreThan(before))
        {
            return (true, "A smaller choice does as well.");
        }

        var wins = await contest.IsClearlyBetterAsync(trial, best, operation, rivalNs);
        var (loser, winner) = wins ? (before, after) : (after, before);
        var least = Units.Count((long)Math.Ceiling(winner.Cost), "document");
        var because = loser.Cost < winner.Cost
            ? "Another choice is about as fast."
            : $"Another choice is as good or better: its work is that of {least}, "
                + $"against {Units.Count(Math.Ceiling(loser.Cost))} with this.";
        return (wins, loser.Failure ?? because);
    }

    /// <summary>Fewer indexes count before fewer fields.</summary>
    private static (int Indexes, int Fields) SizeOf(DesignSpec design) => (
        design.AllIndexes().Count(),
        design.AllIndexes().Sum(index => index.Key.ElementCount + (index.Partial?.ElementCount ?? 0)));

    private async Task<List<IndexSite>> SitesAsync(DesignSpec design, string operation, double rivalNs)
    {
        var code = design.Operations[operation];
        var commands = code.Script is null
            ? code.Commands
            : (await counter.OfAsync(design, operation, rivalNs)).CommandsOf(code);
        return [.. commands.SelectMany(IndexSites.In)];
    }
}
