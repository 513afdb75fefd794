namespace SchemaBench.Results;

/// <summary>What a case took on the two sides of a <c>check</c>, while they took turns.</summary>
/// <param name="OldNs">For a request on the base.</param>
/// <param name="Change">New over old.</param>
internal sealed record PairedTime(double OldNs, TimeRatio Change)
{
    /// <summary>
    /// Each round has new processes, and one may happen to be a little faster all its life. Where the rounds differ by
    /// more than their own intervals allow, their spread gives the interval.
    /// </summary>
    public static PairedTime Pool(IReadOnlyList<PairedTime> rounds)
    {
        var logarithms = rounds.Select(round => Math.Log(round.Change.Ratio)).ToList();
        var within = Math.Sqrt(rounds.Sum(round => Math.Pow(round.Change.Margin(), 2))) / rounds.Count;
        var between = (logarithms.Max() - logarithms.Min()) / Math.Sqrt(rounds.Count);
        return new PairedTime(
            Averages.Median(rounds.Select(round => round.OldNs)),
            TimeRatio.Around(Math.Exp(logarithms.Average()), Math.Max(within, between)));
    }
}
