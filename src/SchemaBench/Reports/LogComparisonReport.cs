using System.Globalization;
using SchemaBench.Analysis;

namespace SchemaBench.Reports;

/// <summary>Two slow logs, shape by shape. Each figure is shown as before → after.</summary>
internal static class LogComparisonReport
{
    public static IEnumerable<Block> Build(LogComparison logs, int top)
    {
        var shown = logs.Shapes.Take(top).ToList();
        var counts = logs.Shapes.CountBy(shape => shape.Change).OrderBy(count => count.Key)
            .Select(count => $"{Units.Count(count.Value)} {Word(count.Key)}");
        yield return new Heading(logs.Shapes.Count == 0
            ? "no slow operations to compare"
            : $"{Units.Count(logs.Shapes.Count, "shape")}: {string.Join(", ", counts)}");
        yield return new Bullets(
        [
            .. logs.Warnings,
            Describe("Before", logs.Before),
            Describe("After", logs.After),
            .. Notes(logs, top).OfType<string>(),
        ]);
        if (shown.Count > 0)
        {
            yield return Figures(shown, HasRates(logs));
        }

        foreach (var (index, shape) in shown.Index().Where(row => row.Item is not { Shape: "{}", Note: null }))
        {
            yield return new Heading($"{index + 1}. {Word(shape.Change)}: {shape.Operation} on {shape.Namespace}", 3);
            if (string.Join('\n', Lines(shape, HasRates(logs)).OfType<string>()) is not "" and var text)
            {
                yield return new Code(text);
            }

            if (shape.Note is { } note)
            {
                yield return new Paragraph(note);
            }
        }
    }

    private static bool HasRates(LogComparison logs) => logs.Before.HasRates && logs.After.HasRates;

    private static string Word(ShapeChange change) => change.ToString().ToLowerInvariant();

    private static string Describe(string when, MeasuredLog log)
    {
        var start = log.From?.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        var period = start is null ? "" : $" in {Units.Span(log.Span)} from {start} UTC";
        return $"{when}: {log.Source}, {Units.Count(log.Operations, "slow operation")}{period}.";
    }

    private static string?[] Notes(LogComparison logs, int top) =>
    [
        HasRates(logs) && Math.Min(logs.Before.Span.TotalHours, logs.After.Span.TotalHours) < 0.9
            ? "The rates are scaled up from less than an hour, so a burst or a lull weighs heavily."
            : null,
        logs.Shapes.Exists(shape => shape.Change == ShapeChange.Gone)
            ? "A shape may have gone because it is now too quick to be logged, or because it is no longer sent."
            : null,
        logs.Shapes.Exists(shape => shape.Change == ShapeChange.New)
            ? "A new shape may be a new query, or one that used to be too quick to be logged."
            : null,
        logs.Shapes.Count > top ? $"These are {top} of them, clear changes first; --top shows more." : null,
    ];

    private static Table Figures(List<ComparedShape> shapes, bool hasRates)
    {
        var rows = shapes.Select((shape, i) => new[]
        {
            $"{i + 1}",
            Word(shape.Change),
            shape.Namespace,
            shape.Operation,
            Pair(shape, side => Units.Mean(hasRates ? side.RequestsPerHour : side.Requests)),
            Pair(shape, side => side.MeanMs < 1 ? "<1 ms" : Units.Milliseconds(side.MeanMs)),
            Pair(shape, side => Units.Mean(side.MeanExamined)),
        });
        var requests = hasRates ? "requests/hour>" : "requests>";
        return new(["#>", "change", "namespace", "operation", requests, "mean time>", "mean examined>"], [.. rows]);
    }

    private static string?[] Lines(ComparedShape shape, bool hasRates)
    {
        var plan = shape is { Before: { } old, After: { } now } && old.Plan != now.Plan
            ? Pair(shape, side => side.Plan ?? Units.Unknown)
            : (shape.After ?? shape.Before)?.Plan;
        return
        [
            shape.Shape == "{}" ? null : shape.Shape,
            hasRates ? $"requests: {Pair(shape, side => Units.Count(side.Requests))}" : null,
            plan is null ? null : $"plan:     {plan}",
            shape.After?.SuggestedIndex is { } call ? $"try:      {call}" : null,
        ];
    }

    private static string Pair(ComparedShape shape, Func<MeasuredShape, string> figure)
    {
        var before = shape.Before is null ? Units.Unknown : figure(shape.Before);
        var after = shape.After is null ? Units.Unknown : figure(shape.After);
        return (before, after) is (Units.Unknown, Units.Unknown) ? Units.Unknown : $"{before} → {after}";
    }
}
