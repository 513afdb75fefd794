using SchemaBench.Analysis;

namespace SchemaBench.Reports;

/// <summary>A comparison in every format: the verdict, each change in full, then the rest in brief.</summary>
internal static class ComparisonReport
{
    /// <summary>
    /// A pull-request comment holds 65,536 characters, so each list in it is cut at a number of rows.
    /// </summary>
    public static IEnumerable<Block> Build(Comparison comparison, bool forComment = false)
    {
        var (mostChanged, mostSame) = forComment ? (30, 100) : (int.MaxValue, int.MaxValue);
        var all = comparison.Cases.Concat(comparison.Storage.Select(c => c with { Id = $"{c.Id} storage" })).ToList();
        var changed = all.Where(change => !IsSame(change)).OrderBy(change => !change.FailsGate).ToList();
        var same = comparison.Cases.FindAll(IsSame);
        var hidden = Math.Max(0, changed.Count - mostChanged) + Math.Max(0, same.Count - mostSame);
        return
        [
            new Heading(Verdict(comparison, all)),
            new Paragraph(
                $"{comparison.New} against {comparison.Base}: {Tally(comparison.Cases)}. Ratios are new over old."),
            .. ServerChangeSection.Servers(comparison),
            Notes(comparison, all, hidden),
            ChangeFigures.Charts(comparison.Cases),
            .. changed.Take(mostChanged).GroupBy(change => change.Status).SelectMany(Changed),
            .. ServerChangeSection.Changes(comparison, mostChanged / 3),
            .. Unchanged([.. same.Take(mostSame)], comparison.Storage.FindAll(IsSame), forComment),
        ];
    }

    private static bool IsSame(Change change) => change.Status == ChangeStatus.Same;

    private static string Verdict(Comparison comparison, List<Change> all)
    {
        if (!comparison.Passed)
        {
            return $"Failed: {Units.Count(all.Count(change => change.FailsGate), "regression")}";
        }

        return all.Exists(change => change.Status < ChangeStatus.Better)
            ? "Passed, with changes that don't fail the check"
            : "Passed: no regression";
    }

    private static string Tally(List<Change> cases)
    {
        var counts = cases.CountBy(change => change.Status)
            .OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {ChangeFigures.Word(count.Key)}");
        return cases.Count == 0 ? "no cases" : string.Join(", ", counts);
    }

    private static Bullets Notes(Comparison comparison, List<Change> all, int hidden)
    {
        var notes = new List<string>();
        if (comparison.TimeIsAdviceBecause is { } why && all.Exists(change => change.Metrics.ContainsKey(Metric.Time)))
        {
            notes.Add($"Time is advice and can't fail the check, because {why}.");
        }

        notes.AddRange(comparison.Notes);
        if (hidden > 0)
        {
            notes.Add($"{hidden} more rows are in report.html and {Comparison.FileName}.");
        }

        return new Bullets(notes);
    }

    private static IEnumerable<Block> Changed(IGrouping<ChangeStatus, Change> alike)
    {
        if (alike.Key is not (ChangeStatus.Missing or ChangeStatus.Added))
        {
            return alike.SelectMany(ChangeFigures.Full);
        }

        var items = alike.Select(change => $"{change.Id}. {change.Cause}".TrimEnd());
        return [new Heading(ChangeFigures.Word(alike.Key), 3), new Bullets([.. items])];
    }

    private static Block[] Unchanged(List<Change> cases, List<Change> storage, bool folded)
    {
        Block[] tables = [.. ChangeFigures.Brief(cases, "case"), .. ChangeFigures.Brief(storage, "storage")];
        if (tables.Length == 0)
        {
            return [];
        }

        return folded ? [new Details("Unchanged", tables)] : [new Heading("unchanged", 3), .. tables];
    }
}
