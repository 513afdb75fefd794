using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>A run as the terminal and <c>report.md</c> show it.</summary>
internal static class RunReport
{
    public static IEnumerable<Block> Build(RunResult run) => run.Studies.SelectMany(study => (Block[])
    [
        new Heading(study.Name),
        new Paragraph(Provenance.Size(study), IsAside: true),
        .. Provenance.Build(run),
        .. FindingsSection.Build(study),
        .. Contest.In(study).SelectMany(Section),
        .. StorageSection.Build(study),
        .. ShardSection.Build(study),
        .. TwinSection.Build(study),
        .. CostSection.Build(study),
        .. LoadSection.Build(study, withSteps: false),
    ]);

    private static Block[] Section(Contest contest) =>
    [
        new Heading(contest.Label, 3),
        contest.Table(),
        .. contest.Timed.Count > 1 ? [new Paragraph(contest.Verdict())] : (Block[])[],
        contest.Notes(),
    ];
}
