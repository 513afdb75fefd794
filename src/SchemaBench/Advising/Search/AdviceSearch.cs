using System.Diagnostics;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>
/// Improves a design one operation at a time, the costliest first: with indexes, then with rewrites, then with changes
/// of schema. A change is taken if it is right, clearly faster, and pays for itself over a day.
/// </summary>
internal sealed class AdviceSearch : IAsyncDisposable
{
    /// <summary>An application must change its writes for a new schema, which a small gain isn't worth.</summary>
    private const double LeastSchemaGain = 1.5;

    /// <summary>With fewer keys and documents than this, a request's time is its round trip's.</summary>
    private const double LeastWork = 20;

    /// <summary>How much of the time a slow starting design may take to answer edge cases.</summary>
    private const double CheckingShare = 0.25;

    private const double PruningShare = 0.05;

    /// <summary>Each with its share of the time that is left.</summary>
    private static readonly (Reach Reach, string What, double Share)[] Rounds =
        [(Reach.Indexes, "indexes", 0.2), (Reach.Queries, "rewrites", 0.7), (Reach.Schema, "schemas", 1)];

    private readonly Lab lab;
    private readonly Prober prober;
    private readonly Racer racer;
    private readonly IndexSearch indexes;
    private readonly IdeaChecker checker;
    private readonly IdeaSource ideas;
    private readonly DayLedger ledger;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private Advice best;

    public AdviceSearch(Lab lab)
    {
        (this.lab, prober, checker) = (lab, new(lab), new(lab));
        racer = new(lab, prober);
        (indexes, ideas, ledger) = (new(prober, racer, TurnDown), new(lab, checker, TurnDown), new(lab, prober, racer));
        best = new(Reach.Indexes, lab.Start, [], Array.Empty<IndexSpec>().ToLookup(_ => ""));
    }

    /// <summary>The best so far of each reach that gained something, the furthest last.</summary>
    public List<Advice> Found { get; } = [];

    public List<RejectedIdea> TurnedDown { get; } = [];

    public IReadOnlyDictionary<IndexSpec, string> Purposes => indexes.Purposes;

    public bool RanOutOfTime { get; private set; }

    private IEnumerable<string> Operations => lab.Start.Operations.Keys;

    public async Task RunAsync(Reach allowed, TimeSpan budget)
    {
        var costs = new Dictionary<string, double>();
        var checking = budget * CheckingShare / Math.Max(1, Operations.Count(name => !lab.IsWrite(name)));
        foreach (var (done, operation) in Operations.Index())
        {
            lab.Run.Progress.Step($"Measuring {operation} as it is", done + 1, Operations.Count());
            costs[operation] = await ledger.DayOfAsync(lab.Start, operation);
            var request = await prober.OfAsync(lab.Start, operation);
            lab.Run.Options.Shared?.MostEdges[operation] = (int)(checking.TotalNanoseconds / request.Ns);
        }

        var first = costs.Values.Sum();
        foreach (var (reach, what, share) in Rounds.Where(round => round.Reach <= allowed))
        {
            // What a round leaves of its share goes to the next.
            var end = clock.Elapsed + ((budget - clock.Elapsed) * (reach == allowed ? 1 : share));
            foreach (var (done, operation) in costs.OrderByDescending(cost => cost.Value).Select(c => c.Key).Index())
            {
                var gain = Units.Ratio(first / costs.Values.Sum());
                lab.Run.Progress.Step($"Trying {what} for {operation} (best so far: {gain})", done + 1, costs.Count);
                var own = clock.Elapsed + ((end - clock.Elapsed) * Math.Min(1, 2.0 / (costs.Count - done)));
                if (HasTime(done == 0 ? budget : end) && await ImproveAsync(operation, reach, () => HasTime(own)))
                {
                    costs[operation] = await ledger.DayOfAsync(best.Design, operation);
                }
            }

            if (Found is [.., var last] && last.Reach == reach)
            {
                lab.Run.Progress.Step("Looking for indexes that aren't needed");
                var pruned = clock.Elapsed + (budget * PruningShare);
                await PruneAsync(() => HasTime(pruned));
            }
        }
    }

    public ValueTask DisposeAsync() => checker.DisposeAsync();

    private bool HasTime(TimeSpan end)
    {
        RanOutOfTime |= clock.Elapsed >= end;
        return clock.Elapsed < end;
    }

    private void TurnDown(string operation, string idea, string because)
    {
        TurnedDown.RemoveAll(earlier => (earlier.Operation, earlier.Idea) == (operation, idea));
        TurnedDown.Add(new(operation, idea, because));
    }

    private async Task<bool> ImproveAsync(string operation, Reach reach, Func<bool> mayGoOn)
    {
        var now = await prober.OfAsync(best.Design, operation);
        var isCheap = now is { Work: < LeastWork, Joins: [] } && now.Requests.All(request => request.Sent.Count < 4);
        if (now.Failure is not null || isCheap)
        {
            return false;
        }

        var tried = new List<(Idea Idea, double Ns, string? Failure)>();
        var all = await ideas.ForAsync(best.Design, operation, reach);
        foreach (var idea in all.TakeWhile((_, i) => i == 0 || mayGoOn()))
        {
            var rival = tried.Select(each => each.Ns).Append(now.Ns).Min();
            var design = await indexes.RunAsync(idea.Design, operation, rival, () => false);
            var probe = await prober.OfAsync(design, operation, rival);
            tried.Add((idea with { Indexed = design }, probe.Ns, probe.Failure));
        }

        // Of those that are about as fast as the fastest, the smallest change comes first.
        var near = tried.Select(each => each.Ns).DefaultIfEmpty().Min() * Racer.LeastGain;
        var taken = false;
        foreach (var (idea, ns, failure) in tried.OrderBy(each => (Math.Max(each.Ns, near), each.Idea.Size))
            .TakeWhile((_, i) => i < 2 || taken || mayGoOn()))
        {
            var rival = (await prober.OfAsync(best.Design, operation)).Ns;
            var because = taken || (ns > near && ns > rival)
                ? failure ?? Slower(ns, rival)
                : await TakeAsync(idea, operation, reach, mayGoOn);
            taken |= because is null;
            if (because is not null && idea.Describe() is { Length: > 0 } text)
            {
                TurnDown(operation, text, because);
            }
        }

        return taken;
    }

    /// <summary>Null if the idea is now the best design; otherwise why not.</summary>
    private async Task<string?> TakeAsync(Idea idea, string operation, Reach reach, Func<bool> mayGoOn)
    {
        var old = best.Design;
        var before = await prober.OfAsync(old, operation);
        var oldNs = before.Ns;
        var design = idea.Indexed = await indexes.RunAsync(idea.Design, operation, oldNs, mayGoOn);
        var probe = await prober.OfAsync(design, operation, oldNs);
        if (design.KeyOf(operation) == old.KeyOf(operation) || probe.Failure is not null)
        {
            return probe.Failure ?? "It changes nothing.";
        }

        if (reach == Reach.Indexes && !probe.Spares(before) && probe.Requests.All(r => r.Work.KeysExamined is not null))
        {
            return "It hardly lessens the server's work.";
        }

        var gain = probe.Ns < oldNs ? await racer.GainAsync(old, design, operation) : null;
        var least = reach == Reach.Schema ? LeastSchemaGain : Racer.LeastGain;
        if (gain is null || gain.Low <= least)
        {
            return gain is null
                ? Slower(probe.Ns, oldNs)
                : $"It is {gain.Describe()} as fast, which isn't clear of {Units.Ratio(least)}.";
        }

        // An index can change no answer but by the order of rows, which the last run checks.
        var changed = Operations.Where(name => design.Operations[name] != old.Operations[name]
            || (reach == Reach.Schema && lab.IsWrite(name)));
        if ((await checker.FaultAsync(design, changed) ?? await ledger.LossAsync(old, design, operation, gain.Ratio))
            is { } objection)
        {
            return objection;
        }

        var uses = best.Uses.SelectMany(same => same, (same, index) => (same.Key, index))
            .Where(use => use.Key != operation)
            .Concat(design.IndexesBeyond(lab.Start).Where(probe.Uses).Select(index => (Key: operation, index)));
        var steps = best.Steps.Where(step => step.Operation != operation || !idea.Steps.Any(next => next.StartsAgain));
        Keep(new(reach, design, [.. steps, .. idea.Steps], uses.ToLookup(use => use.Key, use => use.index)));
        return null;
    }

    private static string Slower(double ns, double rivalNs) =>
        $"It takes about {Units.Time(ns)}, against {Units.Time(rivalNs)}.";

    private void Keep(Advice advice)
    {
        Found.RemoveAll(earlier => earlier.Reach == advice.Reach);
        Found.Add(best = advice);
    }

    private async Task PruneAsync(Func<bool> mayGoOn)
    {
        var (design, uses) = await new IndexPruning(lab, prober, ledger, TurnDown).RunAsync(best.Design, mayGoOn);
        Keep(best with { Design = design, Uses = uses });
        if (best.Steps.Count == 0 && design.IndexesBeyond(lab.Start).Count == 0)
        {
            Found.Clear();
            best = best with { Design = lab.Start };
        }
    }
}
