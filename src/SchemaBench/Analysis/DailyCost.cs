using SchemaBench.Results;

namespace SchemaBench.Analysis;

/// <summary>What a day's work takes in each design: its medians, weighted by the study's mix.</summary>
internal static class DailyCost
{
    public static string? Verdict(StudyResult study)
    {
        var ranked = ByDesign(study)
            .Select(cost => (cost.Design.Name, Total: cost.Parts.Sum()!.Value))
            .OrderBy(cost => cost.Total)
            .ToList();
        if (ranked is not [var best, var second, ..])
        {
            return null;
        }

        var time = Units.Time(best.Total);
        var next = $"next is {second.Name}, at {Units.Time(second.Total)}";
        return Ratio(study, second.Name, best.Name, best.Total).Verdict() switch
        {
            Speed.Tied => $"{best.Name} and {second.Name} are tied for cheapest, at about {time} a day.",
            Speed.Unsure => $"{best.Name} is at {time} a day; {next}, which is too close to call.",
            _ => $"{best.Name} is cheapest, at {time} a day; {next}.",
        };
    }

    /// <summary>
    /// Nothing unless every operation of the mix was run; and only designs whose cases were all timed.
    /// </summary>
    public static List<(DesignResult Design, List<double?> Parts)> ByDesign(StudyResult study)
    {
        var allRan = study.DailyMix.Keys.All(name => study.Cases.Exists(item => item.Operation == name));
        if (study.DailyMix.Count == 0 || study.IsPartial || !allRan)
        {
            return [];
        }

        var costs = new List<(DesignResult, List<double?>)>();
        foreach (var design in study.Designs)
        {
            var cases = study.Cases.FindAll(item => item.Design == design.Name);

            // In C#, a design leaves out a write that it has no need of. In a study file, that isn't known.
            var isWhole = study.Cases.TrueForAll(item => item.AnswersDigest is null)
                || study.DailyMix.Keys.All(name => cases.Exists(item => item.Operation == name));
            if (isWhole && cases.Count > 0
                && cases.TrueForAll(item => item is { Status: CaseStatus.Correct, Time: not null }))
            {
                costs.Add((design, [.. study.DailyMix.Select(entry => entry.Value * AverageNs(cases, entry.Key))]));
            }
        }

        return costs;
    }

    /// <summary>A design's day over another's, with each of its cases at the ends of its interval.</summary>
    private static TimeRatio Ratio(StudyResult study, string design, string other, double othersDay)
    {
        var cases = study.Cases.FindAll(item => item.Design == design);
        double Day(int side) => study.DailyMix.Sum(entry => entry.Value * cases
            .Where(item => item.Operation == entry.Key)
            .Average(item => item.Time?.MedianNs * Math.Exp(side * Margin(item))) ?? 0);
        double Margin(CaseResult item) =>
            study.Cases.Find(rival => rival.Design == other && rival.Label() == item.Label()) is { } rival
                ? item.TimeOver(rival).Margin()
                : 0;

        return new TimeRatio(Day(0) / othersDay, Day(-1) / othersDay, Day(1) / othersDay);
    }

    private static double? AverageNs(List<CaseResult> cases, string operation) =>
        cases.Where(item => item.Operation == operation).Average(item => item.Time?.MedianNs);
}
