using SchemaBench.Measuring;

namespace SchemaBench.Advising;

/// <summary>Puts a design's extended writes through the same test as <c>verify --writers</c>.</summary>
internal sealed class OverlapCheck(Lab lab)
{
    private const int Writers = 3;

    private readonly Dictionary<string, OverlapVerdict> known = [];

    /// <summary>Null if they hold, or if there is nothing to test them on; otherwise a sentence on why not.</summary>
    public async Task<string?> FaultAsync(DesignSpec design) => await VerdictAsync(design) switch
    {
        { Fault: { } fault } => $"Its writes go wrong when they overlap: {fault}",
        { WhyUnchecked: { } why } => $"Its writes couldn't be shown to be safe when they overlap, as {why}.",
        _ => null,
    };

    /// <summary>How many overlaps were tried; null without extended writes or without transactions.</summary>
    public async Task<int?> TriedAsync(DesignSpec design) => (await VerdictAsync(design))?.Tried;

    private async Task<OverlapVerdict?> VerdictAsync(DesignSpec design)
    {
        var extended = design.Operations.Where(each => each.Value is ExtendedWrite).ToList();
        if (extended.Count == 0 || !lab.HasTransactions)
        {
            return null;
        }

        var key = Digest.Of([design.DataKey(), .. extended.Select(each => $"{each.Value}")]);
        if (!known.TryGetValue(key, out var verdict))
        {
            var writes = extended.Select(each => (IWrite)lab.Operation(each.Key));
            var runnable = lab.Runnable(design with { Name = "idea" });
            known[key] = verdict = await WriterOverlap.CheckAsync(lab.Run, runnable, Writers, writes);
        }

        return verdict;
    }
}
