using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>The findings, once for each design, operation and rule; parameter values repeat them.</summary>
internal static class FindingsSection
{
    public static IEnumerable<Block> Build(StudyResult study)
    {
        var ofCases = study.Cases.SelectMany(item => item.Findings.Select(finding => (item, finding)))
            .Where(x => x.finding.Rule != Finding.OpenOrder)
            .GroupBy(x => (x.item.Design, x.item.Operation, x.finding.Rule), (_, same) => same.Last())
            .Select(x => $"{x.item.Design}, {x.item.Label()}: {Line(x.finding)}");
        var ofOperations = study.Cases
            .SelectMany(item => item.Findings.Where(finding => finding.Rule == Finding.OpenOrder)
                .Select(finding => $"{item.Operation}: {Line(finding)}"))
            .Distinct();
        var ofDesigns = study.Designs
            .SelectMany(design => design.Findings.Select(finding => $"{design.Name}: {Line(finding)}"));
        List<string> items = [.. ofOperations, .. ofCases, .. ofDesigns];
        return items.Count == 0 ? [] : [new Heading("findings", 3), new Bullets(items)];
    }

    public static string Line(Finding finding) => $"{finding.Message} {finding.Remedy}".TrimEnd();
}
