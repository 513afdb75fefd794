using System.Globalization;
using SchemaBench.Results;

namespace SchemaBench.Inputs;

/// <summary>Reads PerformanceBench's configuration. Keys that we have no use for are ignored.</summary>
internal static class PerfBenchConfig
{
    /// <summary>
    /// For each of that tool's classes, its measures, and the design of <c>api-monitor</c> that each is.
    /// </summary>
    public static readonly Dictionary<string, Dictionary<string, string>> Designs = new()
    {
        ["APIMonitorLookupTest"] = new() { ["USEPIPELINE"] = "lookup" },
        ["APIMonitorMultiQueryTest"] = new() { ["USEINQUERY"] = "in-query" },
        ["APIMonitorRegionQueryTest"] = new() { ["QUERYSYNC"] = "region-sync", ["QUERYASYNC"] = "region-async" },
        ["APIMonitorPrecomputeTest"] = new() { ["PRECOMPUTE"] = "precomputed" },
    };

    private const string OwnStudy = " To measure a model of your own, write a study: `init` starts one.";

    /// <summary>The models that have iterations to run, in order.</summary>
    /// <param name="path">The file.</param>
    /// <param name="needsAddresses">False where the command line replaces them.</param>
    /// <param name="notice">Told of a guessed encoding.</param>
    public static List<PerfBenchModel> Read(string path, bool needsAddresses, Action<string> notice)
    {
        var mistakes = new Mistakes(path);
        var root = mistakes.Map(
            YamlReader.Parse(TextFile.ReadAll(path, YamlReader.MostMegabytes, notice), mistakes),
            "The configuration");
        var models = mistakes
            .List(mistakes.Required(root, "models", "The configuration"), "'models'")
            .Select((node, index) => Read(node, $"'models[{index}]", needsAddresses, mistakes))
            .OfType<PerfBenchModel>()
            .ToList();
        mistakes.ThrowIfAny();
        return models.Count > 0 ? models : throw new InputException($"{path} has no model with iterations to run.");
    }

    private static PerfBenchModel? Read(YamlValue node, string place, bool needsAddresses, Mistakes mistakes)
    {
        var model = mistakes.Map(node, $"{place}'");
        YamlValue? Own(string key) => mistakes.Required(model, key, $"{place}'");
        var iterations = mistakes.Whole(Own("iterations"), $"{place}.iterations'", 0, int.MaxValue);
        if (iterations == 0)
        {
            return null;
        }

        var custom = mistakes.Map(Own("custom"), $"{place}.custom'");
        YamlValue? Custom(string key) => mistakes.Required(custom, key, $"{place}.custom'");
        List<string> Choices(YamlValue? list, string key, Func<YamlValue, string?> read)
        {
            if (list is YamlList { Items.Count: 0 })
            {
                mistakes.Add(list, $"{place}.{key}' is empty.");
            }

            return [.. mistakes.List(list, $"{place}.{key}'").Select(read).OfType<string>()];
        }

        string? Known(YamlValue? name, string kind, IEnumerable<string> known)
        {
            var text = mistakes.Text(name, $"{place}' {kind}");
            return text is null || known.Contains(text)
                ? text
                : mistakes.Wrong<string>(name, Names.Unknown(kind, text, known) + OwnStudy);
        }

        var name = Known(Own("className"), "class", Designs.Keys);
        var measures = name is null ? Designs.Values.SelectMany(known => known.Keys) : Designs[name].Keys;
        return new PerfBenchModel(
            name ?? "",
            Choices(Own("measures"), "measures", item => Known(item, "measure", measures)),
            (int)(mistakes.Whole(Own("threads"), $"{place}.threads'", 1, 10_000) ?? 0),
            (int)(iterations ?? 0),
            needsAddresses ? Address(Own("resultsuri"), $"{place}.resultsuri'", mistakes) : null,
            mistakes.Text(Own("resultsDBName"), $"{place}.resultsDBName'") ?? "",
            mistakes.Text(Own("resultsCollectionName"), $"{place}.resultsCollectionName'") ?? "",
            needsAddresses ? Address(Custom("uri"), $"{place}.custom.uri'", mistakes) : null,
            Choices(Custom("regions"), "custom.regions", item =>
                mistakes.OneOf(item, "region", "UK", "TK", "HK", "IN")),
            Instant(Custom("baseDate"), $"{place}.custom.baseDate'", mistakes),
            mistakes.Text(custom?["clusterTier"], $"{place}.custom.clusterTier'") ?? "Not Specified",
            (int)(mistakes.Whole(Custom("apiCount"), $"{place}.custom.apiCount'", 1, 1_000_000) ?? 0));
    }

    private static string? Address(YamlValue? node, string what, Mistakes mistakes) =>
        mistakes.Text(node, what) is { } uri
        && (uri.Contains("USERNAME:PASSWORD@") || uri.Contains(".invalid") || uri.Contains('<'))
            ? mistakes.Wrong<string>(node, $"{what} is a placeholder. Fill it in, or give --uri or --server.")
            : (node as YamlScalar)?.Text;

    private static DateTime Instant(YamlValue? node, string what, Mistakes mistakes)
    {
        if (node is YamlScalar { Text: [_, _, _, _, '-', ..] text }
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var at))
        {
            return DateTimeOffset.FromUnixTimeMilliseconds(at.ToUnixTimeMilliseconds()).UtcDateTime;
        }

        mistakes.AddIfPresent(node, $"{what} must be a time such as 2022-11-01T00:00:00.000Z.");
        return default;
    }
}
