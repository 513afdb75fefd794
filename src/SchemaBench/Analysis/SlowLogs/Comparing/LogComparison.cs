namespace SchemaBench.Analysis;

/// <summary>What <c>slowlog --base</c> found. Its field names are a contract.</summary>
/// <param name="Before">The base.</param>
/// <param name="After">The log that is set against it.</param>
/// <param name="Warnings">Why the two logs may not be fit to compare.</param>
/// <param name="Shapes">Those that clearly changed come first, and then it goes by the time that they take.</param>
internal sealed record LogComparison(
    MeasuredLog Before, MeasuredLog After, List<string> Warnings, List<ComparedShape> Shapes)
{
    public static LogComparison Of(MeasuredLog before, MeasuredLog after)
    {
        var judge = new ShapeJudge(before, after);
        var earlier = before.Shapes.ToDictionary(shape => SlowLogTally.KeyOf(shape.Query));
        var later = after.Shapes.ToDictionary(shape => SlowLogTally.KeyOf(shape.Query));

        // A longer log has more of everything.
        double Weight(MeasuredShape? shape, MeasuredLog log) =>
            (shape?.TotalMs ?? 0) / (before.HasRates && after.HasRates ? log.Span.TotalHours : 1);

        var shapes =
            from key in earlier.Keys.Union(later.Keys)
            let old = earlier.GetValueOrDefault(key)
            let now = later.GetValueOrDefault(key)
            let query = (now ?? old).Query
            let verdict = judge.Judge(old, now)
            let isChance = verdict is (ShapeChange.New or ShapeChange.Gone, Note: not null)
            orderby isChance || verdict.Change is ShapeChange.Same or ShapeChange.Unclear,
                Math.Max(Weight(old, before), Weight(now, after)) descending
            select new ComparedShape(
                query.Namespace, query.Operation, query.Shape, verdict.Change, verdict.Note, old, now);
        return new(before, after, [.. LogWarnings.Of(before, after)], [.. shapes]);
    }
}

/// <summary>A shape in both logs. Its figures are null for a log that doesn't have it.</summary>
internal sealed record ComparedShape(
    string Namespace,
    string Operation,
    string Shape,
    ShapeChange Change,
    string? Note,
    MeasuredShape? Before,
    MeasuredShape? After);

internal enum ShapeChange
{
    Better,
    Worse,
    New,
    Gone,

    /// <summary>It is logged less often, and its requests show no change for better or worse.</summary>
    Rarer,

    /// <summary>The same, but more often.</summary>
    Commoner,
    Same,
    Unclear,
}
