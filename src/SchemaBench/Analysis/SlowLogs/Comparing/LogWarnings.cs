namespace SchemaBench.Analysis;

/// <summary>Finds what makes two logs unfit to compare, or a comparison of them weak.</summary>
internal static class LogWarnings
{
    /// <summary>The server's default <c>slowms</c>.</summary>
    private const int SlowMs = 100;

    /// <summary>A quickest entry below this is no sign of a threshold.</summary>
    private const int LeastThresholdMs = 20;

    public static IEnumerable<string> Of(MeasuredLog before, MeasuredLog after)
    {
        string?[] warnings =
        [
            OfOrder(before, after),
            OfSources(before, after),
            WithLowerThreshold(before, after) is null
                ? null
                : $"The quickest entry took {Units.Count(Quickest(before))} ms before, and "
                    + $"{Units.Count(Quickest(after))} ms after. If slowms was changed, that alone makes shapes "
                    + "come, go and change their time.",
            before.HasRates && after.HasRates
                ? null
                : "The counts of requests aren't compared: an hourly rate takes a log that spans a minute or more.",
            .. OfOne(before, "before"),
            .. OfOne(after, "after"),
        ];
        return warnings.OfType<string>();
    }

    /// <summary>The log that holds far quicker requests than the other's threshold seems to let in, if any.</summary>
    public static MeasuredLog? WithLowerThreshold(MeasuredLog before, MeasuredLog after)
    {
        static bool IsFiner(MeasuredLog one, MeasuredLog other) =>
            Quickest(other) is >= LeastThresholdMs and var least && 2 * Quickest(one) < Math.Min(least, SlowMs);

        if (IsFiner(before, after))
        {
            return before;
        }

        return IsFiner(after, before) ? after : null;
    }

    private static long? Quickest(MeasuredLog log) => log.Shapes.Min(shape => (long?)shape.QuickestMs);

    private static string? OfOrder(MeasuredLog before, MeasuredLog after)
    {
        static IEnumerable<(string, long?, long)> Content(MeasuredLog log) =>
            log.Shapes.Select(shape => (shape.Query.Shape, shape.Requests, shape.TotalMs)).Order();

        if ((before.From, before.To) == (after.From, after.To) && Content(before).SequenceEqual(Content(after)))
        {
            return "Both logs have the same entries, so they show no change. "
                + "Give --base a log from before the change, and name one from after it.";
        }

        if (after.To < before.To && after.From <= before.From)
        {
            return "The base is the later of the two logs. If they are swapped, so are better and worse: "
                + "the order is slowlog AFTER --base BEFORE.";
        }

        return after.From < before.To && before.From < after.To
            ? "The logs overlap in time. If they are of one server, some requests are in both, which hides a change. "
                + "Cut them where the change was made."
            : null;
    }

    private static string? OfSources(MeasuredLog before, MeasuredLog after)
    {
        static bool IsOfRouter(MeasuredLog log) => log.Shapes.All(shape => shape.Query.IsRouted || shape.Plan is null)
            && log.Shapes.Any(shape => shape.Query.IsRouted);
        static IEnumerable<string> Namespaces(MeasuredLog log) => log.Shapes.Select(shape => shape.Query.Namespace);

        if (before.Operations == 0 || after.Operations == 0)
        {
            return null;
        }

        if (!Namespaces(before).Intersect(Namespaces(after)).Any())
        {
            return "The logs have no collection in common. Check that they are of the same application, "
                + "with the same names for its databases.";
        }

        return (IsOfRouter(before), IsOfRouter(after)) switch
        {
            (true, true) => "A mongos logs no plan, nor what was examined, so only times and rates are compared. "
                + "Compare a shard's logs for the rest.",
            (false, false) => null,
            _ => "Only one of the logs is of a mongos, which sees other requests and other times than a shard does. "
                + "Compare two logs of the same kind.",
        };
    }

    private static IEnumerable<string?> OfOne(MeasuredLog log, string when) =>
    [
        log.Operations == 0
            ? $"The log from {when} has no slow operation. Check that the application was running, and slowms."
            : null,
        log.From is null ? $"The log from {when} has no times that can be read. Use it as the server wrote it." : null,
        log.Unreadable > 0
            ? $"{Units.Count(log.Unreadable, "line")} of the log from {when} could not be read; "
                + $"the first is line {log.FirstUnreadableLine}."
            : null,
        log.Shapes.Any(shape => shape.Query.IsLump)
            ? $"The log from {when} has too many shapes to tell all apart. One that it seems to lack may be among them."
            : null,
    ];
}
