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
    public bool IsUpperBound { get; init; }

    public static ExplainReport Of(Plan plan)
    {
        // A stage that was not seen may be in the part that was cut off.
        bool? Known(bool seen) => !seen && plan.IsCutShort ? null : seen;

        return new ExplainReport(
            plan.Namespace, plan.Returned, plan.KeysExamined, plan.DocsExamined, plan.TimeMs, plan.IsLowerBound,
            Known(plan.CollectionScan), Known(plan.BlockingSort), plan.Indexes, FindingsOf(plan), PlanTree.Draw(plan))
        {
            IsUpperBound = plan.IsUpperBound,
        };
    }

    public IEnumerable<Block> Build(int number, int total) =>
    [
        new Heading((total > 1 ? $"plan {number} of {total}: " : "") + (Namespace ?? "query")),
        new Code(Plan),
        new Heading("totals", 3),
        .. Totals(),
        new Heading("findings", 3),
        Findings.Count > 0
            ? new Bullets([.. Findings.OrderByDescending(finding => finding.Excess).Select(FindingsSection.Line)])
            : new Paragraph("Nothing stands out."),
    ];

    /// <summary>Without advice that rests on what the text has lost, and with findings about that.</summary>
    private static List<Finding> FindingsOf(Plan plan)
    {
        var findings = PlanFindings.Of(plan);
        if (plan is { Namespace: null, ParsedQuery: null, Command: null })
        {
            const string Remedy = "This part doesn't show the query. Give the whole plan to learn what to change.";
            findings = findings.ConvertAll(each =>
                each is { Remedy: not null, Indexes: [] } ? each with { Remedy = Remedy } : each);
        }

        if (plan.HasSortedFields && IndexableQuery.Of(plan).Sort.ElementCount > 1)
        {
            const string Remedy = "Print the plan with its fields unsorted, as with pprint(plan, sort_dicts=False).";
            findings = findings.ConvertAll(each => each.Indexes is [] ? each : new(each.Rule, each.Message, Remedy));
            findings.Add(new Finding(
                "sorted-fields",
                "The fields are in alphabetical order, so the sort's own order is lost and no index is suggested.",
                Remedy));
        }

        if (RoutedSkip.IsMisplanned(plan))
        {
            findings.Add(new Finding(
                "routed-skip",
                "These counts are not the query's: the explain has each shard skip, but the router does that itself.",
                "Explain it without the skip, and with the skip added to the limit."));
        }

        if (plan.IsCutShort)
        {
            findings.Add(new Finding(
                "cut-short",
                "mongosh printed some stages as [Object].",
                "Run config.set('inspectDepth', Infinity) and explain again."));
        }

        return findings;
    }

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

        if (IsUpperBound)
        {
            yield return new Paragraph($"{BoundNotes.Upper} So less may be examined.");
        }
    }
}
