using SchemaBench.Analysis;

namespace SchemaBench.Reports;

internal static class SlowLogReport
{
    public static IEnumerable<Block> Build(SlowLogSummary log, int top)
    {
        var shown = log.Shapes.Take(top).ToList();
        yield return new Heading(
            $"{Units.Count(log.Operations, "slow operation")} in {Units.Count(log.Shapes.Count, "shape")}");
        string?[] notes =
        [
            log.Unreadable > 0
                ? $"{Units.Count(log.Unreadable, "line")} could not be read; "
                    + $"the first is line {log.FirstUnreadableLine}."
                : null,
            log.Chatter > 0
                ? $"Left out: {Units.Count(log.Chatter)} entries of the server's own work and of administration."
                : null,
            log.Repeats > 0
                ? $"Counted once, though logged as both statement and command: {Units.Count(log.Repeats, "write")}."
                : null,
            log.Shapes.Count > top ? $"These are the {top} that took longest in total; --top shows more." : null,
        ];
        yield return new Bullets([.. notes.OfType<string>()]);
        if (shown.Count > 0)
        {
            var rows = shown.Select((shape, i) => new[]
            {
                $"{i + 1}",
                shape.Namespace,
                shape.Operation,
                Units.Count(shape.Count),
                Milliseconds(shape.TotalMs),
                Milliseconds(shape.P95Ms),
                Units.Number(shape.ExaminedPerReturned),
            });
            yield return new Table(
                ["#>", "namespace", "operation", "count>", "total>", "p95>", "examined/returned>"], [.. rows]);
        }

        foreach (var (index, shape) in shown.Index().Where(row => row.Item is not { Shape: "{}", Note: null }))
        {
            yield return new Heading($"{index + 1}. {shape.Operation} on {shape.Namespace}", 3);
            string?[] lines =
            [
                shape.Shape == "{}" ? null : shape.Shape,
                shape.Plan is { } plan ? $"plan: {plan}" : null,
                shape.SuggestedIndex is { } call ? $"try:  {call}" : null,
                shape.Note,
            ];
            yield return new Code(string.Join('\n', lines.OfType<string>()));
        }
    }

    public static string Milliseconds(long time) => time < 1000 ? $"{time} ms" : Units.Milliseconds(time);
}
