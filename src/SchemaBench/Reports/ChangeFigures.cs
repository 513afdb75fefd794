using SchemaBench.Analysis;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>The figures of a comparison, as tables and charts.</summary>
internal static class ChangeFigures
{
    private static readonly Figure[] Figures =
    [
        new(Metric.Time, "time", Units.Time),
        new(Metric.Allocated, "allocated", Units.Bytes),
        new(Metric.Keys, "keys", Units.Mean),
        new(Metric.Documents, "documents", Units.Mean),
        new(Metric.JoinScans, "join scans", Units.Mean),
        new(Metric.RoundTrips, "round trips", Units.Mean),
        new(Metric.Data, "data", Units.Bytes),
        new(Metric.Disk, "on disk", Units.Bytes),
        new(Metric.Index, "indexes", Units.Bytes),
    ];

    public static string Word(ChangeStatus status) => status.ToString().ToLowerInvariant();

    public static IEnumerable<Block> Full(Change change)
    {
        yield return new Heading($"{Word(change.Status)}: {change.Id}{Mark(change)}", 3);
        if (change.Cause is { } cause)
        {
            yield return new Paragraph(cause);
        }

        var rows = Figures.SelectMany(figure => FullRows(figure, change)).ToList();
        if (rows.Count > 0)
        {
            yield return new Table(["figure", "old>", "new>", "ratio>", "change"], rows).WithoutEmptyColumns();
        }
    }

    /// <summary>A row for each, with the leading figure in full and the ratios of the others.</summary>
    public static IEnumerable<Block> Brief(List<Change> changes, string title)
    {
        var known = Figures.Where(figure => changes.Exists(change => change.Metrics.ContainsKey(figure.Key))).ToList();
        if (known.Count > 0)
        {
            var prefix = SharedPrefix(changes);
            if (prefix != "")
            {
                yield return new Paragraph($"In {prefix[..^1]}:", IsAside: true);
            }

            var others = known.Skip(1).Select(figure => $"{Short(figure.Title)}>");
            yield return new Table(
                [title, $"old {known[0].Title}>", "new>", "ratio>", .. others],
                changes.ConvertAll(change => BriefRow(change.Id[prefix.Length..] + Mark(change), change, known)));
        }

        var remarks = changes.Where(change => change.Cause is not null).Select(c => $"{c.Id}: {c.Cause}").ToList();
        if (remarks.Count > 0)
        {
            yield return new Bullets(remarks);
        }
    }

    public static ChartGroup Charts(List<Change> cases)
    {
        var drawn = Figures.Where(figure => figure.Key is Metric.Time or Metric.Allocated or Metric.Documents);
        return new ChartGroup([.. drawn.Select(figure => Ratios(figure, cases))]);
    }

    private static BarChart Ratios(Figure figure, List<Change> cases)
    {
        var bars = cases.Take(15).Select(change => (change.Id, Metric: figure.In(change)))
            .Select(each => new Bar(each.Id, each.Metric?.Ratio, each.Metric?.RatioLow, each.Metric?.RatioHigh));
        return new BarChart($"{figure.Title}, new over old", Units.Ratio, [.. bars]);
    }

    private static string Mark(Change change) => change.Unchecked ? " (unchecked)" : "";

    /// <summary>
    /// Beside a mean stand the worst request's figure and the first's, where they got better or worse.
    /// </summary>
    private static IEnumerable<string[]> FullRows(Figure figure, Change change)
    {
        var lead = figure.In(change);
        (string Title, Metric? Metric)[] rows =
        [
            (figure.Title, lead),
            ($"{figure.Title}, at most", change.Metrics.GetValueOrDefault(Metric.Max + figure.Key)),
            ($"{figure.Title}, first request", change.Metrics.GetValueOrDefault(figure.Key)),
        ];
        return rows
            .Where((row, i) => row.Metric is { } own && (i == 0 || (own.Status != ChangeStatus.Same && own != lead)))
            .Select(row => FullRow(row.Title, figure, row.Metric!));
    }

    private static string[] FullRow(string title, Figure figure, Metric metric) =>
    [
        title,
        figure.Format(metric.Old),
        figure.Format(metric.New),
        metric is { Ratio: { } ratio, RatioLow: { } low, RatioHigh: { } high }
            ? new TimeRatio(ratio, low, high).Describe()
            : Units.Ratio(metric.Ratio),
        metric.Status == ChangeStatus.Same ? "" : Word(metric.Status),
    ];

    private static string[] BriefRow(string name, Change change, List<Figure> known)
    {
        var lead = known[0];
        var ratios = known.Select(figure => Units.Ratio(figure.In(change)?.Ratio));
        return [name, lead.Format(lead.In(change)?.Old), lead.Format(lead.In(change)?.New), .. ratios];
    }

    /// <summary>A namespace that all share, with its separator. With long ids it would make every row wrap.</summary>
    private static string SharedPrefix(List<Change> changes)
    {
        if (!changes.Exists(change => change.Id.Length > 40))
        {
            return "";
        }

        var name = changes[0].Id.Split('(', ' ')[0];
        for (var length = name.Length; length > 0; length--)
        {
            var prefix = name[..length];
            if (prefix[^1] is '.' or '/' && changes.TrueForAll(c => c.Id.StartsWith(prefix, StringComparison.Ordinal)))
            {
                return prefix;
            }
        }

        return "";
    }

    private static string Short(string title) =>
        title switch
        {
            "allocated" => "alloc",
            "documents" => "docs",
            "round trips" => "trips",
            _ => title,
        };

    private sealed record Figure(string Key, string Title, Func<double?, string> Format)
    {
        public Metric? In(Change change) =>
            change.Metrics.GetValueOrDefault(Metric.Mean + Key) ?? change.Metrics.GetValueOrDefault(Key);
    }
}
