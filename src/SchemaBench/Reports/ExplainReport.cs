using SchemaBench.Queries;

namespace SchemaBench.Reports;

/// <summary>What <c>explain</c> shows for one plan. Its field names are a contract.</summary>
internal sealed record ExplainReport(
    string? Namespace,
    long? Returned,
    long? KeysExamined,
    long? DocsExamined,
    long? TimeMs,
    bool IsLowerBound,
    bool? CollectionScan,
    bool? BlockingSort,
    List<string> Indexes,
    List<Finding> Findings,
    string Plan)
{
    public static ExplainReport Of(Plan plan)
    {
        List<Finding> findings = [.. PlanFindings.Of(plan)];
        if (plan.IsCutShort)
        {
            findings.Add(new Finding(
                "cut-short",
                "mongosh printed some stages as [Object].",
                "Run config.set('inspectDepth', Infinity) and explain again."));
        }

        // A stage that was not seen may be in the part that was cut off.
        bool? Known(bool seen) => !seen && plan.IsCutShort ? null : seen;

        return new ExplainReport(
            plan.Namespace, plan.Returned, plan.KeysExamined, plan.DocsExamined, plan.TimeMs, plan.IsLowerBound,
            Known(plan.CollectionScan), Known(plan.BlockingSort), plan.Indexes, findings, PlanTree.Draw(plan));
    }

    public IEnumerable<Block> Build(int number, int total) =>
    [
        new Heading((total > 1 ? $"plan {number} of {total}: " : "") + (Namespace ?? "query")),
        new Code(Plan),
        new Heading("totals", 3),
        .. Totals(),
        new Heading("findings", 3),
        Findings.Count > 0
            ? new Bullets(Findings.ConvertAll(FindingsSection.Line))
            : new Paragraph("Nothing stands out."),
    ];

    private IEnumerable<Block> Totals()
    {
        if (DocsExamined is null)
        {
            yield return new Paragraph("This plan was not run. Use explain(\"executionStats\") to get its counts.");
            yield break;
        }

        var time = TimeMs is { } ms ? $"{Units.Count(ms)} ms" : Units.Unknown;
        string[] row = [Units.Count(Returned), Units.Count(KeysExamined), Units.Count(DocsExamined), time];
        yield return new Table(["returned>", "keys examined>", "documents examined>", "time>"], [row]);
        if (IsLowerBound)
        {
            yield return new Paragraph("A join's totals are missing or leave out other shards, so more was examined.");
        }
    }
}
