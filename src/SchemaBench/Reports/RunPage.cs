using SchemaBench.Analysis;
using SchemaBench.Queries;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>A run as <c>report.html</c> shows it: the verdicts first, then charts, commands and plans.</summary>
internal static class RunPage
{
    public static string Write(RunResult run) => HtmlWriter.Write(Title(run), Build(run));

    public static string Title(RunResult run) => string.Join(", ", run.Studies.Select(study => study.Name));

    public static IEnumerable<Block> Build(RunResult run) =>
    [
        .. AdviceReport.Build(run),
        .. run.Studies.Where(SummarySection.IsFor).SelectMany(SummarySection.Build),
        .. run.Studies.SelectMany(study =>
            run.Studies.Count > 1 ? [new Heading(study.Name), .. Body(run, study)] : Body(run, study)),
    ];

    private static Block[] Body(RunResult run, StudyResult study) =>
    [
        new Paragraph(study.Description ?? ""),
        .. SummarySection.IsFor(study) ? [] : (Block[])[Opening(study)],
        new Paragraph(ProvenanceSection.Size(study), IsAside: true),
        .. ProvenanceSection.Build(run),
        .. LoadSection.Build(study, withSteps: true),
        .. Ranking.In(study).SelectMany(Section),
        .. TwinSection.Build(study),
        .. CostSection.Build(study),
        .. StorageSection.Build(study),
        .. ShardSection.Build(study),
        .. FindingsSection.Build(study),
        new Heading("designs", 3),
        new Bullets([.. study.Designs.Select(design => $"{design.Name}: {design.Description}".TrimEnd(' ', ':'))]),
    ];

    /// <summary>For a study that was checked or put under load, and so has no summary.</summary>
    private static Verdicts Opening(StudyResult study) =>
        new([.. LoadSection.Verdicts(study), .. Ranking.In(study).Select(each => (each.Label, each.Verdict()))]);

    private static Block[] Section(Ranking ranking)
    {
        // A wrong design's figures would only invite ranking it.
        var right = ranking.Cases.Where(item => item.Status == CaseStatus.Correct).ToList();
        var allocated = right.ConvertAll(item => new Bar(item.Design, item.AllocatedBytes));
        var read = right.ConvertAll(item =>
            new Bar(item.Design, item.UsualWork()?.KeysExamined + item.UsualWork()?.DocsExamined));
        return
        [
            new Heading(ranking.Label, 3),
            new ChartGroup([
                new BarChart("Latency, with its 95% interval", Units.Time, right.ConvertAll(c => Latency(ranking, c))),
                new BarChart("Allocated for a request", Units.Bytes, allocated),
                new BarChart("Keys and documents read", Units.Count, read),
            ]),
            RankingTable.Build(ranking),
            .. ranking.Timed.Count > 1 ? [new Paragraph(ranking.Verdict())] : (Block[])[],
            .. RankingTable.Notes(ranking),
            .. ranking.Cases.Where(item => item.Commands.Count > 0).Select(Commands),
        ];
    }

    /// <summary>The interval is that of the ratio to the first design, which therefore has none.</summary>
    private static Bar Latency(Ranking ranking, CaseResult item)
    {
        var (first, speedUp) = (ranking.Baseline?.Time!.MedianNs, ranking.SpeedUp(item));
        return new Bar(item.Design, item.Time?.MedianNs, first / speedUp?.High, first / speedUp?.Low);
    }

    private static Details Commands(CaseResult item)
    {
        Block[] worst = item.WorstCommands.Count > 0
            ? [new Paragraph("The request that did the most work:"), .. item.WorstCommands.SelectMany(Command)]
            : [];
        return new($"{item.Design}: commands and plan", [.. item.Commands.SelectMany(Command), .. worst]);
    }

    private static IEnumerable<Block> Command(CommandResult command)
    {
        var sent = command.Count == 1 ? "Sent once:" : $"Sent {Units.Count(command.Count)} times; the first was:";
        yield return new Paragraph(sent, IsAside: true);
        yield return new Code(command.Text);
        if (command.Shards is { } shards)
        {
            yield return new Paragraph($"It reached {Units.Count(shards, "shard")}.", IsAside: true);
        }

        if (command.Plan is { } plan)
        {
            yield return new Code(plan);
        }
    }
}
