using System.Diagnostics;

namespace SchemaBench.Advising;

/// <summary>
/// Improves a design in rounds, one for each source of ideas. A round takes the operations one at a time, the
/// costliest first, and keeps at most one idea for each.
/// </summary>
internal sealed class AdviceSearch
{
    /// <summary>How much of the time a slow starting design may take to answer edge cases.</summary>
    private const double CheckingShare = 0.25;

    private const double PruningShare = 0.05;

    private readonly Lab lab;
    private readonly WorkCounter counter;
    private readonly Racer racer;
    private readonly DayLedger ledger;
    private readonly FactCheck facts;
    private readonly Judge judge;
    private readonly IdeaTrials trials;
    private readonly IndexPruning pruning;
    private readonly Stopwatch clock = new();
    private Advice best;

    public AdviceSearch(Lab lab, AdviceLimits limits)
    {
        this.lab = lab;
        counter = new(lab);
        racer = new(lab, counter);
        ledger = new(lab, counter, racer, limits);
        facts = new(lab);
        judge = new(lab, counter, racer, ledger, facts);

        var contest = new IndexContest(lab, counter, racer);
        Indexes = new(lab, counter, contest, Rejections);
        trials = new(counter, racer, Indexes, new(lab, counter, limits.MostIndexes), judge, Rejections);
        pruning = new(lab, counter, racer, contest, judge, Rejections);
        best = NoAdvice;
    }

    /// <summary>The best so far of each reach that gained something, the furthest last.</summary>
    public List<Advice> Found { get; } = [];

    public Rejections Rejections { get; } = new();

    public IndexSearch Indexes { get; }

    public bool RanOutOfTime { get; private set; }

    private Advice NoAdvice => new(Reach.Indexes, lab.Start, [], []);

    /// <summary>Starts from the starting design each time. What an earlier run measured isn't measured again.</summary>
    public async Task RunAsync(Reach allowed, TimeSpan budget)
    {
        (best, RanOutOfTime) = (NoAdvice, false);
        Found.Clear();
        clock.Restart();
        await MeasureStartAsync(budget);

        var sources = IIdeaSource.All.Where(source => source.Reach <= allowed).ToList();
        foreach (var source in sources)
        {
            var share = source == sources[^1] ? 1 : source.ShareOfTime;
            await RoundAsync(source, end: clock.Elapsed + ((budget - clock.Elapsed) * share), budget);
            if (Found is [.., var last] && last.Reach == source.Reach)
            {
                await PruneAsync(end: clock.Elapsed + (budget * PruningShare));
            }
        }
    }

    /// <summary>Finds the step that is to blame for what a later check saw. The next run won't take it.</summary>
    /// <param name="advice">What was checked.</param>
    /// <param name="operation">The one that was wrong or slow.</param>
    /// <param name="because">A sentence on what was seen.</param>
    public async Task TakeBackAsync(Advice advice, string operation, string because)
    {
        var before = lab.Start;
        var culprit = advice.Steps[^1];
        foreach (var step in advice.Steps)
        {
            if (await judge.Answers.FaultAsync(step.Design, operation) is not null)
            {
                culprit = step;
                break;
            }

            culprit = step.Design.KeyOf(operation) != before.KeyOf(operation) ? step : culprit;
            before = step.Design;
        }

        Rejections.TakeBack(culprit, because);
    }

    private async Task MeasureStartAsync(TimeSpan budget)
    {
        var checking = budget * CheckingShare / Math.Max(1, lab.Operations.Count(name => !lab.IsWrite(name)));
        foreach (var (done, operation) in lab.Operations.Index())
        {
            lab.Run.Progress.Step($"Measuring {operation} as it is", done + 1, lab.Operations.Count());
            var ns = await racer.FirstLookAsync(lab.Start, operation);
            lab.Run.Options.Shared?.MostEdges.TryAdd(operation, (int)(checking.TotalNanoseconds / ns ?? 0));
        }
    }

    /// <summary>The costliest operation is tried even when the round has no time, as long as the search has.</summary>
    private async Task RoundAsync(IIdeaSource source, TimeSpan end, TimeSpan budget)
    {
        var firstDay = (await ledger.DayOfAsync(lab.Start)).Values.Sum();
        var operations = (await ledger.DayOfAsync(best.Design)).OrderByDescending(cost => cost.Value).ToList();
        foreach (var (done, (operation, _)) in operations.Index())
        {
            var gain = Units.Ratio(firstDay / (await ledger.DayOfAsync(best.Design)).Values.Sum());
            lab.Run.Progress.Step(
                $"Trying {source.Name} for {operation} (best so far: {gain})", done + 1, operations.Count);

            // Each gets twice an even share of what is left, as most need less.
            var own = clock.Elapsed + ((end - clock.Elapsed) * Math.Min(1, 2.0 / (operations.Count - done)));
            if (!(await counter.OfAsync(best.Design, operation)).IsTrivial && HasTime(done == 0 ? budget : end))
            {
                await ImproveAsync(operation, source, () => HasTime(own));
            }
        }
    }

    private async Task ImproveAsync(string operation, IIdeaSource source, Func<bool> mayGoOn)
    {
        var (design, declined) = (best.Design, new List<Declined>());
        var ideas = await Task.Run(
            () => source.For(lab.SubjectOf(design, operation), facts.About(design), declined).ToList());
        Rejections.Add(operation, declined.Where(each => !ideas.Exists(idea => idea.Rules.Contains(each.Rule))));

        // Seeding a schema takes long, so none is tried for a read that it couldn't speed up by enough.
        if (await ledger.TooSmallForASchemaAsync(design, operation, double.PositiveInfinity) is { } small)
        {
            ideas.FindAll(idea => idea.Schema is not null).ForEach(idea => Rejections.Add(idea, small));
            ideas.RemoveAll(idea => idea.Schema is not null);
        }

        if (await trials.BestAsync(best, ideas, mayGoOn) is { } taken)
        {
            var earlier = best.Steps.Where(step => step.Operation != operation || !taken.StartsAgain);
            await KeepAsync(new(source.Reach, taken.Design, [.. earlier, taken], []));
        }
    }

    private async Task PruneAsync(TimeSpan end)
    {
        lab.Run.Progress.Step("Looking for indexes that aren't needed");
        await KeepAsync(await pruning.RunAsync(best, () => HasTime(end)));
        if (!lab.Operations.Any(best.IsFor))
        {
            Found.Clear();
            best = NoAdvice;
        }
    }

    private async Task KeepAsync(Advice advice)
    {
        var uses = new List<IndexUse>();
        foreach (var operation in lab.Operations)
        {
            uses.AddRange(await judge.UsesAsync(advice.Design, operation));
        }

        best = advice with { Uses = uses, Overlaps = await judge.Overlaps.TriedAsync(advice.Design) };
        Found.RemoveAll(earlier => earlier.Reach == best.Reach);
        Found.Add(best);
    }

    private bool HasTime(TimeSpan end)
    {
        RanOutOfTime |= clock.Elapsed >= end;
        return clock.Elapsed < end;
    }
}
