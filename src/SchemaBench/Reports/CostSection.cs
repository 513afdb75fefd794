using SchemaBench.Analysis;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>Sets each design's read gain beside its write cost, weighted by how often the study does each.</summary>
internal static class CostSection
{
    public static IEnumerable<Block> Build(StudyResult study)
    {
        if (DailyCost.ByDesign(study) is not { Count: > 1 } costs)
        {
            return [];
        }

        var mix = string.Join(", ", study.DailyMix.Select(entry => $"{Units.Count(entry.Value)} {entry.Key}"));
        return
        [
            new Heading("a day's work", 3),
            new Table(
                ["design", .. study.DailyMix.Keys.Select(operation => $"{operation}>"), "total>", "disk+indexes>"],
                costs.ConvertAll(cost => Row(study, cost.Design, cost.Parts))),
            new Paragraph(DailyCost.Verdict(study)!),
            new Paragraph(
                $"Median times, averaged over parameter values, for a day of {mix}. "
                + "A dash: the design has no such work.",
                IsAside: true),
        ];
    }

    private static string[] Row(StudyResult study, DesignResult design, List<double?> parts) =>
    [
        design.Name
            + (study.Cases.Exists(item => item.Design == design.Name && item.IsUnchecked()) ? " (unchecked)" : ""),
        .. parts.Select(Units.Time),
        Units.Time(parts.Sum()),
        Units.Bytes(design.Storage?.StorageBytes + design.Storage?.IndexBytes),
    ];
}
