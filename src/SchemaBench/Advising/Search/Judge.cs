using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Why an idea is not taken.</summary>
/// <param name="Because">A sentence with the figure or the counter-example.</param>
/// <param name="IsTooSlow">Whether it gains too little, so that slower indexes for it aren't worth trying.</param>
internal sealed record Objection(string Because, bool IsTooSlow = false);

/// <summary>
/// Decides on an idea. It is taken if it is clearly faster, makes no request much worse, gives the same answers,
/// pays for itself over a day, and keeps to the user's limits. The tests go from the quickest to the slowest.
/// </summary>
internal sealed class Judge(Lab lab, WorkCounter counter, Racer racer, DayLedger ledger, FactCheck facts)
{
    /// <summary>An application must change its writes for a new schema, which a small gain isn't worth.</summary>
    private const double LeastSchemaGain = 1.5;

    private readonly WorstRequest worst = new(lab, counter);

    public AnswerCheck Answers { get; } = new(lab);

    public OverlapCheck Overlaps { get; } = new(lab);

    /// <summary>Null if the idea's design is better than the old one.</summary>
    public async Task<Objection?> ObjectionAsync(DesignSpec old, Idea idea)
    {
        var operation = idea.Operation;
        var before = await counter.OfAsync(old, operation);
        var after = await counter.OfAsync(idea.Design, operation, await racer.FirstLookAsync(old, operation) ?? 0);
        if (after.Failure is not null)
        {
            return new(after.Failure, IsTooSlow: true);
        }

        if (idea.Rules.Count == 0 && before.IsNoMoreThan(after))
        {
            return new("It hardly lessens the server's work.", IsTooSlow: true);
        }

        var least = idea.Schema is null ? Racer.LeastGain : LeastSchemaGain;
        var gain = await racer.GainAsync(old, idea.Design, operation, least);
        if (gain is null || gain.Low <= least)
        {
            var slow = $"It is {gain?.Describe()} as fast, which isn't clear of {Units.Ratio(least)}.";
            return new(gain is null ? "It failed while it was timed." : slow, IsTooSlow: true);
        }

        if (idea.Schema is not null && await ledger.TooSmallForASchemaAsync(old, operation, gain.Ratio) is { } small)
        {
            return new(small, IsTooSlow: true);
        }

        var touched = await TouchedAsync(old, idea.Design);
        var others = touched.FindAll(other => other != operation);
        var because = await HarmAsync(old, idea.Design, touched)
            ?? await ledger.LossAsync(old, idea, gain, others)
            ?? await ledger.ExcessAsync(idea.Design, others)
            ?? await WrongWriteAsync(old, idea)
            ?? await Overlaps.FaultAsync(idea.Design);
        return because is null ? null : new(because);
    }

    /// <summary>Null unless one of the reads has a request that is much slower, or may answer differently.</summary>
    public async Task<string?> HarmAsync(DesignSpec old, DesignSpec now, IEnumerable<string> operations)
    {
        foreach (var read in operations.Where(name => !lab.IsWrite(name)))
        {
            var harm = await FalseAssumptionAsync(old, now, read)
                ?? await worst.LossAsync(old, now, read)
                ?? await Answers.FaultAsync(now, read);
            if (harm is not null)
            {
                return harm;
            }
        }

        return null;
    }

    /// <summary>The indexes beyond the starting design's that an operation uses.</summary>
    public async Task<List<IndexUse>> UsesAsync(DesignSpec design, string operation)
    {
        var added = design.IndexesBeyond(lab.Start).FindAll(index => design.MayUse(operation, index));
        if (added.Count == 0)
        {
            return [];
        }

        // A pattern has made sure of the fields that it adds.
        var work = await counter.OfAsync(design, operation);
        var commands = work.CommandsOf(design.Operations[operation]);
        Assumption? AssumptionOf(IndexSpec index) =>
            design.StoresAsIn(lab.Start, index.Collection) ? CoveredFields.Assumption(commands, index) : null;
        return [.. added.Where(work.Uses).Select(index => new IndexUse(operation, index, AssumptionOf(index)))];
    }

    /// <summary>The operations whose speed or answers may differ. Those that fail anyway are left out.</summary>
    private async Task<List<string>> TouchedAsync(DesignSpec old, DesignSpec now)
    {
        var touched = new List<string>();
        foreach (var operation in lab.Operations.Where(name => old.KeyOf(name) != now.KeyOf(name)))
        {
            if (await racer.FirstLookAsync(old, operation) is { } ns && !await IsSameReadAsync(old, now, operation, ns))
            {
                touched.Add(operation);
            }
        }

        return touched;
    }

    /// <summary>Whether all that has changed for a read is indexes that it doesn't use.</summary>
    private async Task<bool> IsSameReadAsync(DesignSpec old, DesignSpec now, string operation, double oldNs)
    {
        var (added, lost) = (now.IndexesBeyond(old), old.IndexesBeyond(now));
        if (lab.IsWrite(operation) || old.Without(lost).KeyOf(operation) != now.Without(added).KeyOf(operation))
        {
            return false;
        }

        var (before, after) = (await counter.OfAsync(old, operation), await counter.OfAsync(now, operation, oldNs));
        return after.Failure is null && !added.Exists(after.Uses) && !lost.Exists(before.Uses);
    }

    private async Task<string?> FalseAssumptionAsync(DesignSpec old, DesignSpec now, string read)
    {
        foreach (var assumption in (await UsesAsync(now, read)).Select(use => use.Assumption).OfType<Assumption>())
        {
            if (await facts.WhyFalseAsync(assumption, old) is { } why)
            {
                return $"It assumes this: {assumption.Text} But {why}.";
            }
        }

        return null;
    }

    /// <summary>A write to what the read was made from must keep the copies true, extended or not.</summary>
    private async Task<string?> WrongWriteAsync(DesignSpec old, Idea idea)
    {
        var sources = idea.Schema is null ? [] : lab.Start.CollectionsOf(idea.Operation);
        foreach (var write in lab.Operations.Where(lab.IsWrite))
        {
            var isConcerned =
                idea.Design.Operations[write] != old.Operations[write] || old.CollectionsOf(write).Overlaps(sources);
            if (isConcerned && await Answers.FaultAsync(idea.Design, write) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }
}
