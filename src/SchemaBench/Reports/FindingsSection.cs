using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>
/// The findings, each said once: doubts about answers first, and then by the work that they could save.
/// </summary>
internal static class FindingsSection
{
    private const int MostShown = 8;

    public static IEnumerable<Block> Build(StudyResult study)
    {
        var ofOperations = study.Cases
            .SelectMany(item => item.Findings.Where(finding => finding.Rule == Finding.OpenOrder)
                .Select(finding => $"{item.Operation}: {Line(finding)}"))
            .Distinct();
        var ofCases = OfCases(study).ToLookup(each => each.IsGoodNews, each => each.Text);
        var ofDesigns =
            from design in study.Designs
            from finding in design.Findings
            let owner = finding.Message == Finding.NotSharded.Message ? null : design.Name
            group design.Name by (owner, Text: Line(finding)) into same
            select $"{string.Join(", ", same)}: {same.Key.Text}";
        List<string> items = [.. ofOperations, .. ofCases[false], .. ofDesigns, .. ofCases[true]];
        return items.Count switch
        {
            0 => [],
            <= MostShown => [new Heading("findings", 3), new Bullets(items)],
            _ =>
            [
                new Heading($"findings ({MostShown} of {items.Count}; the page has them all)", 3),
                new Bullets(items[..MostShown]),
                new Details($"the other {items.Count - MostShown}", [new Bullets(items[MostShown..])]),
            ],
        };
    }

    public static string Line(Finding finding) => $"{finding.Message} {finding.Remedy}".TrimEnd();

    /// <summary>One line for all that the same change to a design would mend, told by its worst case.</summary>
    private static IEnumerable<(string Text, bool IsGoodNews)> OfCases(StudyResult study) =>
        from item in study.Cases
        from finding in item.Findings
        where finding.Rule != Finding.OpenOrder
        let stake = finding.Rule == Finding.NothingChecked
            ? double.MaxValue
            : (finding.Excess ?? 0) * study.DailyMix.GetValueOrDefault(item.Operation, 1)
        orderby stake descending
        let about = finding.Rule == Finding.NothingChecked ? finding.Message : item.Operation
        group (item, finding, stake) by (item.Design, finding.SuggestedIndex ?? $"{about} {finding.Remedy}") into same
        let worst = same.First()
        let others = same.Select(each => each.item.Operation).Except([worst.item.Operation]).ToList()
        let seen = same.Where(each => ReferenceEquals(each.item, worst.item)).Select(each => each.finding.Message)
        orderby same.DistinctBy(each => each.item.Operation).Sum(each => each.stake) descending
        select (
            $"{worst.item.Design}, {worst.item.Label()}{(others is [] ? "" : $" (and {string.Join(", ", others)})")}: "
                + Line(worst.finding with { Message = string.Join(' ', seen) }),
            worst.finding.Remedy is null);
}
