using SchemaBench.Advising;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>What the fresh run shows against a design that the search had taken.</summary>
/// <param name="Advice">The design.</param>
/// <param name="Operation">The one that is wrong or slow in it.</param>
/// <param name="Because">A sentence.</param>
internal sealed record AdviceDoubt(Advice Advice, string Operation, string Because)
{
    private const double PlainGain = 3;

    /// <summary>
    /// None for a design that is right, clearly faster where it should be, within the limits, and better over a day.
    /// </summary>
    public static List<AdviceDoubt> In(
        StudyResult study, DesignSpec start, IReadOnlyList<Advice> found, AdviceLimits limits) =>
    [
        .. found.Select(each => About(each, AdviceFiles.NameOf(each, found), study, start, limits))
            .OfType<AdviceDoubt>(),
    ];

    private static AdviceDoubt? About(
        Advice advice, string name, StudyResult study, DesignSpec start, AdviceLimits limits)
    {
        // Nothing can be said of an operation that fails in the starting design.
        var pairs = (
            from before in study.Cases
            where before.Design == start.Name && before is { Status: CaseStatus.Correct, Time: not null }
            join after in study.Cases.Where(item => item.Design == name) on before.Operation equals after.Operation
            select (Before: before, After: after)).ToList();
        if (pairs.Find(pair => pair.After.Status != CaseStatus.Correct).After is { } wrong)
        {
            return new(advice, wrong.Operation, $"The fresh run ruled it out: {wrong.Message}");
        }

        var changes = (
            from pair in pairs
            let operation = pair.Before.Operation
            where advice.Design.KeyOf(operation) != start.KeyOf(operation)
            let gain = pair.Before.TimeOver(pair.After)
            let day = study.DailyMix.GetValueOrDefault(operation, 1) * pair.Before.Time!.MedianNs
            select (Operation: operation, Gain: gain, Saved: day * (1 - (1 / gain.Ratio)))).ToList();
        var aimedAt = changes.Where(each => advice.IsFor(each.Operation)).OrderByDescending(each => each.Gain.Low);
        if (aimedAt.FirstOrDefault() is { Gain.Low: <= Racer.LeastGain } best
            && !pairs.Exists(pair => advice.IsFor(pair.Before.Operation) && IsBorneOut(pair.Before, pair.After)))
        {
            return new(
                advice,
                best.Operation,
                $"In the fresh run it was {best.Gain.Describe()} as fast, "
                + $"which isn't clear of {Units.Ratio(Racer.LeastGain)}.");
        }

        foreach (var (operation, gain, _) in changes)
        {
            if (limits.Excess(operation, start.Operations[operation].Writes, gain) is { } excess)
            {
                return new(advice, operation, $"In the fresh run, {excess}");
            }
        }

        var shown = changes.FindAll(each => each.Gain.Verdict() is Speed.Faster or Speed.Slower);
        if (shown.Sum(each => each.Saved) >= 0)
        {
            return null;
        }

        var worst = shown.MinBy(each => each.Saved);
        return new(
            advice,
            worst.Operation,
            $"In the fresh run the day was slower: {worst.Operation} took {worst.Gain.Inverse().Describe()} as long.");
    }

    /// <summary>
    /// One stall of a busy machine can widen an interval without end. The search has shown the gain already, so it
    /// stands where both the new estimate and the counted work show it several times over.
    /// </summary>
    private static bool IsBorneOut(CaseResult before, CaseResult after) =>
        before.TimeOver(after).Ratio > PlainGain
        && after.UsualWork() is { IsLowerBound: false } work
        && before.UsualWork()?.Effort() > PlainGain * work.Effort();
}
