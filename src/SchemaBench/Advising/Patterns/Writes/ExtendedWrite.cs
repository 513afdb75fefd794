namespace SchemaBench.Advising;

/// <summary>A write's code with upkeep in it, which remembers what it was made from.</summary>
internal sealed record ExtendedWrite : OperationCode
{
    /// <param name="whole">The code with the upkeep.</param>
    /// <param name="plain">The same without.</param>
    /// <param name="upkeeps">Those that have added to it.</param>
    public ExtendedWrite(OperationCode whole, OperationCode plain, IReadOnlyList<IUpkeep> upkeeps)
        : base(whole) => (Plain, Upkeeps) = (plain, upkeeps);

    public OperationCode Plain { get; }

    public IReadOnlyList<IUpkeep> Upkeeps { get; }
}
