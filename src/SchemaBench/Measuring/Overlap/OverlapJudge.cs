using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>A sentence on what is wrong, or null; and whether anything could have shown a fault.</summary>
internal readonly record struct Ruling(string? Fault, bool IsChecked = true);

/// <summary>
/// Holds what overlapping writes left against what they leave one at a time. The same documents settle it. Other
/// documents are wrong only if a copy is untrue or a read shows it, as a lock or a timestamp may differ harmlessly.
/// </summary>
internal sealed class OverlapJudge(StudyRun run, SerialOrders serial, IReadOnlyList<ReadCheck> hotReads)
{
    /// <summary>For each read, how many requests are aimed at the writes, and how many are drawn.</summary>
    private const int ReadsOfAKind = 4;

    private readonly SmallDatabase database = serial.Database;
    private readonly SerialOrders rerun = new(serial.Database);
    private readonly List<Snapshot> rebuilt = [];

    /// <summary>Those that have been true after all writes that went one at a time.</summary>
    public List<CopyPlan> Copies { get; } = CopyPlan.AllOf(serial.Database.Design);

    public bool HasDroppedCopies { get; private set; }

    /// <summary>Gives up on the copies that are untrue without any overlap.</summary>
    public async Task DropUnkeptCopiesAsync(Snapshot serialState)
    {
        if (rebuilt.Exists(serialState.IsLike))
        {
            return;
        }

        rebuilt.Add(serialState);
        foreach (var copy in Copies.ToList())
        {
            if (await database.DifferenceAsync(serialState, copy) is not null)
            {
                Copies.Remove(copy);
                HasDroppedCopies = true;
            }
        }
    }

    /// <summary>For two or three writes, of which any order is right.</summary>
    public async Task<Ruling> AfterAsync(IReadOnlyList<SentWrite> writes, Sending sent, Snapshot seen)
    {
        var allowed = new List<Snapshot>();
        foreach (var order in SerialOrders.Of(writes, sent.Refusals.Keys))
        {
            allowed.Add(await serial.AfterAsync(order));
            if (allowed[^1].IsLike(seen))
            {
                return new(null);
            }
        }

        if (await UntrueCopyAsync(seen, allowed) is { } untrue)
        {
            return new(untrue);
        }

        var reads = await SteadyReadsAsync(writes);
        var differences = new List<List<Difference>>();
        foreach (var state in allowed)
        {
            differences.Add(await DifferencesAsync(state, seen, reads));
        }

        if (differences.MinBy(each => each.Count) is [var nearest, ..])
        {
            return new($"No order of them gives what was then read. Against the nearest, {nearest.Text}.");
        }

        var isShown = Copies.Count > 0;
        foreach (var state in allowed)
        {
            isShown = isShown || await DifferencesAsync(serial.Start, state, reads) is not [];
        }

        return new(null, isShown);
    }

    /// <summary>For more writes than their orders can be tried of. Only the copies are judged.</summary>
    public async Task<Ruling> AfterCrowdAsync(IReadOnlyList<SentWrite> writes, Snapshot seen)
    {
        List<Snapshot> some = [await serial.AfterAsync(writes), await serial.AfterAsync(writes.Reverse())];
        return new(await UntrueCopyAsync(seen, some));
    }

    /// <summary>Halfway through one write, each read must answer as before it or as after it.</summary>
    public async Task<string?> BetweenAsync(SentWrite write, Snapshot seen, Snapshot after)
    {
        if (seen.IsLike(serial.Start) || seen.IsLike(after))
        {
            return null;
        }

        var notAfter = await DifferencesAsync(after, seen, await SteadyReadsAsync([write]));
        return await DifferencesAsync(serial.Start, seen, notAfter.ConvertAll(each => each.Read)) is [var neither, ..]
            ? $"A reader then got neither the old answer nor the new one. Against the old, {neither.Text}."
            : null;
    }

    /// <summary>Those that may show the writes.</summary>
    public List<ReadCheck> ReadsAfter(IEnumerable<SentWrite> writes)
    {
        var source = run.Workload.Source;
        var aimed = writes.SelectMany(sent => sent.Write.AimedChecksFor(source, [sent.Request])
            .Concat(sent.Write.ChecksFor(source, []).GroupBy(check => check.Read))
            .SelectMany(checks => checks.Take(ReadsOfAKind)));
        return
        [
            .. hotReads.Concat(aimed)
                .Where(check => database.Design.Handlers.ContainsKey(check.Read.Name))
                .DistinctBy(check => (check.Read, check.Request)),
        ];
    }

    private async Task<string?> UntrueCopyAsync(Snapshot seen, List<Snapshot> serialStates)
    {
        foreach (var state in serialStates)
        {
            await DropUnkeptCopiesAsync(state);
        }

        foreach (var copy in Copies)
        {
            if (await database.DifferenceAsync(seen, copy) is { } difference)
            {
                return $"Afterwards {difference}.";
            }
        }

        return null;
    }

    /// <summary>Without the reads that differ when the same writes run again, as with the server's clock.</summary>
    private async Task<List<ReadCheck>> SteadyReadsAsync(IReadOnlyList<SentWrite> writes)
    {
        var (once, twice) = (await serial.AfterAsync(writes), await rerun.AfterAsync(writes));
        var reads = ReadsAfter(writes);
        var unsteady = once.IsLike(twice) ? [] : await DifferencesAsync(once, twice, reads);
        return [.. reads.Except(unsteady.Select(each => each.Read))];
    }

    /// <summary>The order of rows and items doesn't count, as it may follow the order of storing.</summary>
    private async Task<List<Difference>> DifferencesAsync(Snapshot right, Snapshot seen, List<ReadCheck> reads)
    {
        var differences = new List<Difference>();
        var (expected, actual) = (await database.AnswersAsync(right, reads), await database.AnswersAsync(seen, reads));
        foreach (var (read, wanted, got) in reads.Zip(expected, actual))
        {
            if (LooseComparer.Difference(wanted, got, AnswerOrder.Any) is { } difference
                && !await database.AllowsByTiesAsync(right, read, got))
            {
                var request = ShellWriter.Line(RepeatCommand.ValueOf(read.Request), mostItems: 5);
                differences.Add(new(read, $"{read.Read.Name} with {request}: {difference}"));
            }
        }

        return differences;
    }

    private sealed record Difference(ReadCheck Read, string Text);
}
