using SchemaBench.Results;

namespace SchemaBench.Measuring;

internal static class FirstDesignRatios
{
    /// <summary>Sets the time of each of an operation's cases against that of the first that is ranked.</summary>
    public static void Fill(IEnumerable<CaseResult> rivals)
    {
        var timed = rivals.Where(item => item.Time is not null).ToList();
        var first = timed.Find(item => !item.IsIdle()) ?? timed.FirstOrDefault();
        foreach (var item in timed)
        {
            var (ratio, low, high) = ReferenceEquals(item, first) ? TimeRatio.One : item.TimeOver(first!);
            item.Time = item.Time! with { Ratio = ratio, RatioLow = low, RatioHigh = high };
        }
    }
}
