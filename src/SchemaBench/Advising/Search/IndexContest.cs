namespace SchemaBench.Advising;

/// <summary>
/// Tells which of two sets of indexes serves an operation better. Counted work decides wherever it can, so that two
/// runs choose alike. Time decides where the server hides work, and where a gap in it is too large to be noise.
/// </summary>
internal sealed class IndexContest(Lab lab, WorkCounter counter, Racer racer)
{
    /// <summary>Where the work is known and about equal, only such a gain in time counts.</summary>
    private const double PlainGain = 1.5;

    /// <param name="design">The one in question.</param>
    /// <param name="other">The same with other indexes.</param>
    /// <param name="operation">Its name.</param>
    /// <param name="rivalNs">A request that takes several times as long is given up.</param>
    public async Task<bool> IsClearlyBetterAsync(DesignSpec design, DesignSpec other, string operation, double rivalNs)
    {
        var own = await counter.OfAsync(design, operation, rivalNs);
        var others = await counter.OfAsync(other, operation, rivalNs);
        if (own.Failure is not null || others.Failure is not null)
        {
            return own.Failure is null;
        }

        if (own.IsClearlyLessThan(others))
        {
            return true;
        }

        // A write's time depends on the writes before it, so it can't settle a close call.
        var isKnown = own.IsComplete && others.IsComplete;
        if (others.IsClearlyLessThan(own) || others.IsNoMoreThan(own) || (isKnown && lab.IsWrite(operation)))
        {
            return false;
        }

        var bar = isKnown ? PlainGain : Racer.LeastGain;
        var roughly = await racer.FirstLookAsync(other, operation) / await racer.FirstLookAsync(design, operation);
        return roughly > bar && (await racer.GainAsync(other, design, operation, bar))?.Low > bar;
    }
}
