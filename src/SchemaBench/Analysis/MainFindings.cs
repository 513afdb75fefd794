using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Analysis;

internal static class MainFindings
{
    /// <summary>
    /// The findings that call for a change, each with what it is about, the most important first. Those about the
    /// first design and the fastest lead, as one of these gets shipped; then it goes by the time that is at stake.
    /// </summary>
    public static IEnumerable<(string Subject, Finding Finding)> Of(StudyResult study)
    {
        var chosen = Ranking.In(study)
            .Where(ranking => ranking.Cases[0].Kind != OperationKind.Write)
            .SelectMany(ranking => ranking.Leaders.Take(1).Concat(ranking.Timed.Take(1)))
            .Select(item => item.Design)
            .ToHashSet();
        var ofCases =
            from item in study.Cases
            where item.Status == CaseStatus.Correct
            from finding in item.Findings
            let stake = item.Time?.MedianNs * study.DailyMix.GetValueOrDefault(item.Operation, 1) ?? 0
            select (item.Design, Subject: $"{item.Design}, {item.Label()}", Kind: item.Operation, finding, stake);
        var ofDesigns =
            from design in study.Designs
            from finding in design.Findings
            where finding.Message != Finding.NotSharded.Message
            select (Design: design.Name, Subject: design.Name, Kind: finding.Message, finding, stake: 0.0);
        return ofCases.Concat(ofDesigns)
            .Where(each => each.finding is { Remedy: not null, Rule: not Finding.NothingChecked })
            .OrderByDescending(each => (chosen.Contains(each.Design), each.stake, each.finding.Excess))
            .DistinctBy(each => (each.Kind, each.finding.Rule, each.finding.Remedy))
            .Select(each => (each.Subject, each.finding));
    }
}
