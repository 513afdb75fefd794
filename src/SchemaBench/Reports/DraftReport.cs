namespace SchemaBench.Reports;

/// <summary>What <c>init --from</c> made of a dump and a log.</summary>
internal static class DraftReport
{
    private const int LeastListed = 20;

    /// <param name="draft">The study.</param>
    /// <param name="path">Its file.</param>
    /// <param name="top">As <c>--top</c> gives it.</param>
    public static IEnumerable<Block> Build(StudyDraft draft, string path, int top)
    {
        var (study, logged, skipped, notes) = draft;
        yield return new Heading(
            $"Wrote {path}, with {Units.Count(study.Designs[0].Collections.Count, "collection")} "
            + $"and {Units.Count(study.Operations.Count, "operation")}");
        if (logged.Count > 0)
        {
            yield return new Table(["operation", "logged>", "total>", "per day>", "requests"], [.. logged.Select(Row)]);
        }

        if (skipped.Count > 0)
        {
            var most = Math.Max(LeastListed, top);
            yield return new Heading($"{Units.Count(skipped.Count, "shape")} can't be replayed");
            yield return new Bullets([
                .. skipped.Take(most).Select(shape =>
                    $"{shape.Command} on {shape.Collection} ({Units.Count(shape.Requests, "request")}, "
                    + $"{SlowLogReport.Milliseconds(shape.TotalMs)}): {shape.Reason}"),
                .. skipped.Skip(most).Take(1)
                    .Select(_ => $"And {skipped.Count - most} more. A higher --top lists them."),
            ]);
        }

        string[] copied = logged.Any(operation => operation.HasLoggedValues)
            ? ["Values were copied from the log into the study, and may be personal. --no-values leaves them out."]
            : [];
        if (copied.Length + notes.Count > 0)
        {
            yield return new Heading("Notes");
            yield return new Bullets([.. copied, .. notes]);
        }

        yield return new Paragraph(logged.Count > 0
            ? $"\nNext, try `advise {path}`."
            : $"\nNo operation came from a log. Put a query of your own in place of {study.Operations[0].Name}, "
                + $"then try `advise {path}`.");
    }

    private static string[] Row(DraftedOperation operation) =>
    [
        operation.Spec.Name,
        Units.Count(operation.Requests),
        SlowLogReport.Milliseconds(operation.TotalMs),
        Units.Mean(operation.Spec.PerDay),
        operation.Spec switch
        {
            { Examples.Count: > 0 and var count } => Units.Count(count, "example"),
            { Parameters.Count: > 0 } => "drawn from the dump",
            _ => "always the same",
        },
    ];
}
