using SchemaBench.Results;

namespace SchemaBench.Advising;

/// <summary>What the user won't pay for any gain.</summary>
/// <param name="MostIndexes">How many new indexes there may be; null for any number.</param>
/// <param name="SlowdownPercent">What any operation may lose; null to hold only the reads, to the usual limit.</param>
internal sealed record AdviceLimits(int? MostIndexes = null, double? SlowdownPercent = null)
{
    public const double UsualSlowdownPercent = 10;

    /// <summary>The least that an operation's old time over its new one may be; null for no limit.</summary>
    public double? LeastGain(bool isWrite) => isWrite && SlowdownPercent is null ? null : 1 / (1 + (Percent / 100));

    private double Percent => SlowdownPercent ?? UsualSlowdownPercent;

    /// <summary>Null unless the operation is shown to be slower, and is most likely beyond the limit.</summary>
    /// <param name="operation">Its name.</param>
    /// <param name="isWrite">Whether it writes.</param>
    /// <param name="gain">Its time in the starting design over its new one.</param>
    /// <param name="doesMoreWork">Whether counted work shows that it is slower, however wide the interval is.</param>
    public string? Excess(string operation, bool isWrite, TimeRatio gain, bool doesMoreWork = false) =>
        gain.Ratio < LeastGain(isWrite) && (gain.High < 1 || doesMoreWork)
            ? $"{operation} takes {gain.Inverse().Describe()} as long, and --max-slowdown allows {Percent:0.##}% more."
            : null;
}
