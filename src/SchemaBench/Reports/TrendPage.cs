using System.Text.Json;
using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>Several runs on one page: a curve over the one setting that differs, or else a trend over time.</summary>
internal static class TrendPage
{
    public static string Write(IReadOnlyList<RunResult> runs)
    {
        var ordered = runs.OrderBy(run => run.Environment.StartedAt).ToList();
        var studies = ordered
            .SelectMany(run => run.Studies.Select(study => new Point(run, study)))
            .GroupBy(p => p.Study.Name);
        return HtmlWriter.Write(
            $"{string.Join(", ", studies.Select(study => study.Key))}: {runs.Count} runs",
            [
                .. studies.SelectMany(points => Build([.. points])),
                new Heading("The latest run"),
                .. RunPage.Build(ordered[^1]),
            ]);
    }

    private static IEnumerable<Block> Build(List<Point> points)
    {
        var varied = Varied(points);
        var axis = varied is [var only] && points.TrueForAll(point => point.Number(only) is not null) ? only : null;
        if (axis is not null)
        {
            points = [.. points.OrderBy(point => point.Number(axis))];
        }

        var xs = points.Select((point, index) => axis is null ? index + 1 : point.Number(axis)!.Value).ToList();
        var ticks = xs.Distinct().Select(x => (x, axis is null ? $"run {x}" : Units.Count(x))).ToList();
        yield return new Heading(
            axis is null ? $"{points[0].Study.Name}, run by run" : $"{points[0].Study.Name} by {axis}");
        if (axis is null && varied.Count > 0)
        {
            yield return new Paragraph(
                $"These runs differ in {string.Join(", ", varied)}, so they are not like for like.");
        }

        var rows = points.Select((point, index) => Row(index + 1, point, varied));
        yield return new Table(["run", "started (UTC)", "commit", .. varied], [.. rows]).WithoutEmptyColumns();
        foreach (var block in Charts(points, xs, ticks))
        {
            yield return block;
        }
    }

    /// <summary>The names of the facts that are not the same in all runs.</summary>
    private static List<string> Varied(List<Point> points) => points.SelectMany(point => point.Facts())
        .Distinct()
        .CountBy(fact => fact.Key)
        .Where(count => count.Value > 1)
        .Select(count => count.Key)
        .ToList();

    private static string[] Row(int number, Point point, List<string> varied) =>
    [
        $"{number}",
        FormattableString.Invariant($"{point.Run.Environment.StartedAt:yyyy-MM-dd HH:mm}"),
        point.Run.Environment.Commit ?? Units.Unknown,
        .. varied.Select(name => point.Facts().GetValueOrDefault(name, Units.Unknown)),
    ];

    private static IEnumerable<Block> Charts(List<Point> points, List<double> xs, List<(double, string)> ticks)
    {
        var designs = points.SelectMany(point => point.Study.Designs).Select(design => design.Name).Distinct().ToList();
        LineChart Lines(string title, Func<double?, string> format, Func<StudyResult, string, double?> read)
        {
            Series Line(string design) => new(design, [.. xs.Zip(points, (x, p) => (x, read(p.Study, design)))]);
            return new LineChart(title, format, ticks, designs.ConvertAll(Line));
        }

        foreach (var label in points.SelectMany(point => point.Study.Cases).Select(item => item.Label()).Distinct())
        {
            CaseResult? Find(StudyResult study, string design) =>
                study.Cases.Find(item =>
                    item.Design == design && item.Label() == label && item.Status == CaseStatus.Correct);

            yield return new Heading(label, 3);
            yield return new ChartGroup([
                Lines("Median latency", Units.Time, (study, design) => Find(study, design)?.Time?.MedianNs),
                Lines("Allocated for a request", Units.Bytes, (study, design) => Find(study, design)?.AllocatedBytes),
                Lines("Documents examined", Units.Count, (study, design) =>
                    Find(study, design)?.UsualWork()?.DocsExamined),
            ]);
        }

        var data = Lines("Data, uncompressed", Units.Bytes, DataBytes);
        var operations = points.SelectMany(point => point.Study.Loads).Select(load => load.Operation).Distinct();
        var loads = operations.Select(operation =>
            Lines($"{operation} under load: p99", Units.Milliseconds, (study, name) => P99(study, name, operation)));
        yield return new Heading("storage and load", 3);
        yield return new ChartGroup([data, .. loads]);
    }

    private static double? DataBytes(StudyResult study, string design) =>
        study.Designs.Find(other => other.Name == design)?.Storage?.DataBytes;

    private static double? P99(StudyResult study, string design, string operation) =>
        study.Loads.Find(load => load.Design == design && load.Operation == operation)?.LatencyMs?.P99;

    private sealed record Point(RunResult Run, StudyResult Study)
    {
        /// <summary>All that makes two runs' numbers differ, apart from the code.</summary>
        public Dictionary<string, string> Facts() =>
            new(Study.Settings.ToDictionary(s => s.Key, s => s.Value.ToString()))
            {
                ["scale"] = Study.Scale.ToString().ToLowerInvariant(),
                ["seed"] = $"{Study.Seed}",
                ["server"] = $"{Run.Environment.Server.Kind} {Run.Environment.Server.Version}"
                    + (Run.Environment.Server.IsDebugBuild ? " (debug build)" : ""),
                ["cache-mb"] = $"{Run.Environment.Server.CacheMb}",
                ["machine"] = $"{Run.Environment.Machine?.Processor} {Run.Environment.Machine?.Id}",
            };

        public double? Number(string name)
        {
            if (name == "cache-mb")
            {
                return Run.Environment.Server.CacheMb;
            }

            var value = Study.Settings.GetValueOrDefault(name);
            return value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null;
        }
    }
}
