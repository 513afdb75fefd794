using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Overlapping writes are held to what the design does with them one at a time, so that must be right too, and the
/// ordinary check never mixes operations. True copies settle it. Otherwise the reference is asked: first on the small
/// data, and where it disagrees on all of the data, as a design may rely on records that the small data lacks.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="small">Seeds the small databases.</param>
/// <param name="own">The design's orders.</param>
/// <param name="judge">Knows its copies, and the reads that show a write.</param>
/// <param name="reference">The first design that does the same writes.</param>
internal sealed class SerialCheck(StudyRun run, Fixture small, SerialOrders own, OverlapJudge judge, Design reference)
    : IDisposable
{
    private SerialOrders? right;

    /// <summary>Each seeds all of the data twice.</summary>
    private int replaysLeft = 2;

    /// <summary>A sentence on the first order of the two writes that is wrong, or null.</summary>
    public async Task<string?> FaultAsync(SentWrite[] writes)
    {
        foreach (var order in SerialOrders.Of(writes, refused: []))
        {
            if (reference != own.Database.Design && replaysLeft > 0 && await IsSuspectAsync(order))
            {
                replaysLeft--;
                if (await WriteReplay.DifferenceAsync(run, own.Database.Design, order) is { } difference)
                {
                    return $"After {order[0]} and then {order[1]}, with no overlap, {difference}";
                }
            }
        }

        return null;
    }

    public void Dispose() => right?.Database.Dispose();

    private async Task<bool> IsSuspectAsync(SentWrite[] order)
    {
        var state = await own.AfterAsync(order);
        await judge.DropUnkeptCopiesAsync(state);
        if (judge is { Copies.Count: > 0, HasDroppedCopies: false })
        {
            return false;
        }

        right ??= new(await SmallDatabase.SeedAsync(run, small, reference));
        var reads = judge.ReadsAfter(order).FindAll(check => reference.Handlers.ContainsKey(check.Read.Name));
        var expected = await right.Database.AnswersAsync(await right.AfterAsync(order), reads);
        var actual = await own.Database.AnswersAsync(state, reads);
        return expected.Zip(actual, (a, b) => LooseComparer.Difference(a, b, AnswerOrder.Any)).Any(d => d is not null);
    }
}
