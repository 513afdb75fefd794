using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>What overlapping writers showed about one design. It has passed if it has no fault and no doubt.</summary>
internal sealed class OverlapVerdict(IEnumerable<IWrite> writes)
{
    public Dictionary<IWrite, OverlapResult> ByWrite { get; } = writes.ToDictionary(w => w, _ => new OverlapResult());

    /// <summary>How many overlaps were tried.</summary>
    public int Tried { get; private set; }

    /// <summary>The writes that met and what came of it, for the first write that is wrong; otherwise null.</summary>
    public string? Fault => ByWrite.Values.Select(result => result.Fault).FirstOrDefault(fault => fault is not null);

    /// <summary>A clause on why, for the first write that could not be checked; otherwise null.</summary>
    public string? WhyUnchecked =>
        ByWrite.Values.Select(result => result.WhyUnchecked).FirstOrDefault(reason => reason is not null);

    public bool IsWrong(IWrite write) => ByWrite[write].Fault is not null;

    /// <summary>Counts one overlap for each operation in it.</summary>
    public void Count(IReadOnlyList<SentWrite> met, bool hadRefusal = false)
    {
        Tried++;
        foreach (var result in ResultsOf(met))
        {
            result.Tried++;
            result.Refused += hadRefusal ? 1 : 0;
            result.Writers = Math.Max(result.Writers, met.Count);
        }
    }

    public void Blame(IReadOnlyList<SentWrite> met, string fault)
    {
        foreach (var result in ResultsOf(met).Where(result => result.Fault is null))
        {
            (result.Fault, result.WhyUnchecked) = (fault, null);
            result.Met.AddRange(met.Select(write => new MetWrite(write.Write.Name, write.Values)));
        }
    }

    public void Doubt(IWrite write, string reason) => ByWrite[write].WhyUnchecked ??= IsWrong(write) ? null : reason;

    private IEnumerable<OverlapResult> ResultsOf(IEnumerable<SentWrite> met) =>
        met.Select(write => write.Write).Distinct().Select(write => ByWrite[write]);
}
