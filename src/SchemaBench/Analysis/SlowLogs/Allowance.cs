namespace SchemaBench.Analysis;

/// <summary>How much more a tally may keep in memory.</summary>
internal sealed class Allowance(long left)
{
    /// <summary>False if there isn't that much left.</summary>
    public bool TryTake(long amount)
    {
        var fits = amount <= left;
        left -= fits ? amount : 0;
        return fits;
    }
}
