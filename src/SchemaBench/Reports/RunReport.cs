using SchemaBench.Analysis;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>A run as the terminal and <c>report.md</c> show it.</summary>
internal static class RunReport
{
    public static IEnumerable<Block> Build(RunResult run) => AdviceReport.Build(run)
        .Concat(run.Studies.SelectMany(study => Details(run, study)))
        .Concat(run.Studies.Where(SummarySection.IsFor).SelectMany(SummarySection.Build));

    private static Block[] Details(RunResult run, StudyResult study) =>
    [
        new Heading(study.Name),
        new Paragraph(ProvenanceSection.Size(study), IsAside: true),
        .. ProvenanceSection.Build(run),
        .. FindingsSection.Build(study),
        .. Ranking.In(study).SelectMany(Section),
        .. StorageSection.Build(study),
        .. ShardSection.Build(study),
        .. TwinSection.Build(study),
        .. CostSection.Build(study),
        .. LoadSection.Build(study, withSteps: false),
    ];

    private static Block[] Section(Ranking ranking) =>
    [
        new Heading(ranking.Label, 3),
        RankingTable.Build(ranking),
        .. ranking.Timed.Count > 1 ? [new Paragraph(ranking.Verdict())] : (Block[])[],
        .. RankingTable.Notes(ranking),
    ];
}
