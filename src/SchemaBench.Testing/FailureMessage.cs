using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>Writes a call's findings for a developer who has nothing else to read.</summary>
internal static class FailureMessage
{
    public static string Write(MeasuredWork work, string[] allowed)
    {
        var findings = work.Findings.Where(finding => !allowed.Contains(finding.Rule)).ToList();
        var rules = allowed.Union(findings.Select(finding => finding.Rule)).Select(ShellWriter.Quote);
        string[] paragraphs =
        [
            Summary(work),
            .. findings.GroupBy(finding => finding.Command).Select(Describe),
            $"If this is intended, allow it with AssertEfficient({string.Join(", ", rules)}).",
        ];
        return string.Join("\n\n", paragraphs);
    }

    private static string Summary(MeasuredWork work) =>
        $"The call made {Units.Count(work.RoundTrips, "round trip")}"
        + (work is { KeysExamined: { } keys, DocsExamined: { } docs }
            ? $", and examined {Units.Count(keys, "index key")} and {Units.Count(docs, "document")}."
            : ".");

    /// <summary>One index often mends two findings, and is then named once.</summary>
    private static string Describe(IGrouping<string, WorkFinding> command)
    {
        var lines = command.GroupBy(finding => finding.Remedy).SelectMany(same =>
            same.Select(finding => $"  {finding.Rule}: {finding.Message}").Append($"  Fix: {same.Key}"));
        return string.Join('\n', lines.Prepend(command.Key));
    }
}
