using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>How to put advice into production and take it out again, step by step.</summary>
internal static class ShippingSection
{
    /// <summary>Nothing where there is no advice, or for a run that was saved without these scripts.</summary>
    public static Block[] Build(StudyResult study, AdviceResult advice)
    {
        if (advice.Changes.Count == 0 || advice.Scripts.Count == 0)
        {
            return [];
        }

        var rewritten = advice.Changes.FindAll(change => change.After is not null);
        if (advice.Duties.Count == 0)
        {
            return [new Heading("how to ship it", 3), .. WithoutSchema(rewritten)];
        }

        var isWrite = rewritten.ToLookup(change =>
            study.Cases.Exists(item => item.Operation == change.Operation && item.Kind == OperationKind.Write));
        return
        [
            new Heading("how to ship it", 3),
            .. WithSchema(advice, reads: [.. isWrite[false]]),
            new Heading("writes to extend", 3),
            new Paragraph("Every such write must be extended, also those of batch jobs, migrations and people."),
            new Bullets(advice.Duties.ConvertAll(duty => duty.PricedBy.Count > 0
                ? $"{duty.Write}: priced by {Names(duty.PricedBy)}"
                : $"{duty.Write}: not priced or tested, as the study has none")),
            .. isWrite[true].Any() ? (Block[])[new Paragraph(Overlap(advice))] : [],
            .. advice.Duties.Where(duty => duty.Example is not null)
                .Select(duty => new Details($"how to extend {duty.Write}", [new Code(duty.Example!)])),
            .. advice.Duties.Exists(duty => duty.Example is not null)
                ? (Block[])[new Paragraph("The page has code for those that the study lacks.", IsAside: true)]
                : [],
        ];
    }

    private static Block[] WithoutSchema(List<AdvisedChange> rewritten) => rewritten.Count == 0
        ? [new Paragraph("Run indexes.js in mongosh. The application needs no change, and undo.js takes it back.")]
        :
        [
            Numbered(
                "Run apply.js in mongosh. It checks the assumptions on your data, and builds the indexes.",
                $"Deploy the new {Names(rewritten)}."),
            new Paragraph("To go back, deploy the old code, and then run undo.js."),
        ];

    private static Block[] WithSchema(AdviceResult advice, List<AdvisedChange> reads)
    {
        var early = advice.Changes.FindAll(change => change.Interim is not null);
        var deploy = early.Count > 0 ? $"deploy {Names(early)} as shown below, and " : "";
        var hide = $"Keep {string.Join(" and ", advice.NewFields)} out of the application's answers: {deploy}check any "
            + "code outside the study that reads whole documents.";
        return
        [
            Numbered(
            [
                .. advice.NewFields.Count == 0 ? [] : (string[])[hide],
                "Run apply.js in mongosh. It checks your data first, and then builds and fills what is new.",
                "Deploy the new writes on every instance. They are listed below.",
                "Run apply.js again. It repairs what the old writes missed. If a later run still repairs anything, "
                + "some write has not been extended.",
                $"Switch the reads: deploy the new {Names(reads.FindAll(read => read.After != read.Interim))}.",
            ]),
            new Paragraph(
                "To go back, switch the reads back, deploy the old writes, and then run undo.js."
                + (advice.NewFields.Count > 0 ? " Keep what you did in step 1 until that has finished." : "")),
            .. early.Select(change => new Code($"// {change.Operation}, from step 1 on\n{change.Interim}")),
        ];
    }

    private static string Overlap(AdviceResult advice) => advice.Overlaps is { } overlaps
        ? "The study's writes were timed with their transactions, which need a replica set. All that is stored stayed "
            + $"true in {Units.Count(overlaps, "overlap")} of them on a few keys, with a reader beside them."
        : "This server has no transactions, so the statements of each write just ran in order: overlap was neither "
            + "tested nor priced. They are printed with the transaction that they need. To test and price that, run "
            + "advise on a replica set, as with --replica-set.";

    private static Bullets Numbered(params string[] steps) => new(steps, AreSteps: true);

    private static string Names(List<AdvisedChange> changes) => Names(changes.Select(change => change.Operation));

    private static string Names(IEnumerable<string> operations) => string.Join(", ", operations);
}
