using SchemaBench.Results;

namespace SchemaBench.Reports;

/// <summary>What happened under load, for each operation.</summary>
internal static class LoadSection
{
    public static IEnumerable<Block> Build(StudyResult study, bool withSteps) =>
        study.Loads.GroupBy(load => load.Operation).SelectMany(loads => Section(loads.Key, [.. loads], withSteps));

    public static IEnumerable<(string Subject, string Sentence)> Verdicts(StudyResult study) =>
        study.Loads.GroupBy(load => load.Operation).Select(loads => ($"{loads.Key} under load", Verdict([.. loads])));

    private static string Verdict(List<LoadResult> loads)
    {
        var sound = loads.FindAll(load => !load.IsFault() && load.LatencyMs is not null);
        var faults = string.Concat(
            loads.Where(load => load.IsFault()).Select(load => $"; {load.Design} had errors or lost data"));
        return Ranking(sound) + faults + ".";
    }

    private static string Ranking(List<LoadResult> sound)
    {
        if (sound.Count == 0)
        {
            return "No design completed it";
        }

        return sound[0].P99LimitMs is { } limit ? HighestRate(sound, limit) : BestLatency(sound);
    }

    private static string HighestRate(List<LoadResult> sound, double limitMs)
    {
        var best = sound.MaxBy(load => load.MaxPerSecond)!;
        var limit = Units.Milliseconds(limitMs);
        var writer = best switch
        {
            { OneAtATime: true } => " from a single writer, which is all that SchemaBench uses here",
            { Writers: { } writers } => $" from {writers} writers",
            _ => "",
        };
        return best.MaxPerSecond is { } rate
            ? $"{best.Design} holds the most within a p99 of {limit}: {Units.Number(rate)} a second{writer}"
            : $"No design holds any rate within a p99 of {limit}";
    }

    private static string BestLatency(List<LoadResult> sound)
    {
        var best = sound.OrderBy(load => load.FellBehind).ThenBy(load => load.LatencyMs!.P99).First();
        var claim = sound.Count > 1 ? "the best p99," : "a p99 of";
        var sentence = $"{best.Design} has {claim} {Units.Milliseconds(best.LatencyMs!.P99)}, "
            + $"at {Units.Number(best.AchievedPerSecond)} a second";
        var behind = sound.Where(load => load.FellBehind).Select(load => load.Design).ToList();
        var what = best.OneAtATime ? "reached SchemaBench's limit of one write at a time" : "fell behind";
        return behind.Count > 0 ? $"{sentence}; {string.Join(", ", behind)} {what}" : sentence;
    }

    private static Block[] Section(string operation, List<LoadResult> loads, bool withSteps) =>
    [
        new Heading($"{operation} under load", 3),
        Charts(loads),
        Figures("design", loads.Select(load => Row(load.Design, load))),
        new Paragraph(Verdict(loads)),
        new Bullets([.. loads.Select(Remarks).Where(text => text != "").Distinct()]),
        .. loads.Where(load => load.Steps.Count > 1).SelectMany(load => Steps(load, withSteps)),
    ];

    private static Block[] Steps(LoadResult load, bool folded)
    {
        var steps = Figures("step", load.Steps.Select((step, i) => Row($"{i + 1}", step)));
        var title = $"{load.Design}, {load.Operation}: step by step";
        return folded || load.Steps.Count > 12 ? [new Details(title, [steps])] : [new Heading(title, 4), steps];
    }

    private static string Remarks(LoadResult load)
    {
        string?[] remarks =
        [
            .. load.Notes,
            load.Check?.Message,
            load.CacheBytesRead > 0
                ? $"The server read {Units.Bytes(load.CacheBytesRead)} into its cache during the whole load."
                : null,
        ];
        return string.Join(' ', remarks.OfType<string>()) is { Length: > 0 } text ? $"{load.Design}: {text}" : "";
    }

    private static Table Figures(string title, IEnumerable<string[]> rows)
    {
        string[] headers =
        [
            title, "asked/s>", "done/s>", "p50>", "p95>", "p99>", "p99.9>", "max>", "service p99>", "errors>",
            "unsent>",
        ];
        return new Table(headers, [.. rows]).WithoutEmptyColumns();
    }

    private static string[] Row(string name, LoadFigures load) =>
    [
        name,
        Units.Number(load.RequestedPerSecond),
        Units.Number(load.AchievedPerSecond),
        Units.Milliseconds(load.LatencyMs?.P50),
        Units.Milliseconds(load.LatencyMs?.P95),
        Units.Milliseconds(load.LatencyMs?.P99),
        Units.Milliseconds(load.LatencyMs?.P999),
        Units.Milliseconds(load.LatencyMs?.Max),
        Units.Milliseconds(load.ServiceMs?.P99),
        Units.Count(load.Errors),
        load.NotSent > 0 ? Units.Count(load.NotSent) : Units.Unknown,
    ];

    private static ChartGroup Charts(List<LoadResult> loads)
    {
        var end = loads.SelectMany(load => load.Timeline).Select(moment => moment.Second).DefaultIfEmpty().Max();
        var ticks = Enumerable.Range(0, 5)
            .Select(i => (end * i / 4, $"{Math.Round(end * i / 4, end < 40 ? 1 : 0)} s"))
            .ToList();
        var asked = Line("asked for", loads[0], moment => moment.RequestedPerSecond);
        var done = loads.ConvertAll(load => Line(load.Design, load, moment => moment.AchievedPerSecond));
        var p99 = loads.ConvertAll(load => Line(load.Design, load, moment => moment.P99Ms));
        var cache = loads.ConvertAll(load => new Bar(load.Design, load.CacheBytesRead));
        return new ChartGroup([
            new LineChart("Requests done a second", Units.Number, ticks, [.. done, asked]),
            new LineChart("p99 latency, from the scheduled start", Units.Milliseconds, ticks, p99),
            new BarChart("Read into the server's cache", Units.Bytes, cache),
        ]);
    }

    private static Series Line(string name, LoadResult load, Func<LoadMoment, double?> read) =>
        new(name, [.. load.Timeline.Select(moment => (moment.Second, read(moment)))]);
}
