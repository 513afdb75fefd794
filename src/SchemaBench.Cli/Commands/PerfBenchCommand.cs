using System.CommandLine;
using MongoDB.Bson;
using SchemaBench.Inputs;
using SchemaBench.Measuring;
using SchemaBench.Reports;
using SchemaBench.Results;
using SchemaBench.Workflows;

namespace SchemaBench.Cli.Commands;

internal static class PerfBenchCommand
{
    private const string VisitsFile = "perfbench.jsonl";

    private static readonly Option<string> Config = new("--config", "-c")
    {
        Description = "PerformanceBench's configuration, unchanged.",
        HelpName = "FILE",
        Required = true,
    };

    public static Command Create(App app)
    {
        var command = MeasuringCommand.Create(
            "perfbench",
            "Run a PerformanceBench configuration on the api-monitor study. "
                + "--uri or --server replaces the file's addresses.",
            Config,
            SelectionFlags.Set,
            SelectionFlags.Seed);
        command.SetAction((parsed, _) => RunAsync(app, parsed));
        return command;
    }

    private static async Task<int> RunAsync(App app, ParseResult parsed)
    {
        var options = MeasuringCommand.ReadOptions(app, parsed);
        var replaced =
            options.Server.Uri is not null
            || parsed.GetResult(ServerFlags.Kind) is not null
            || parsed.GetValue(ServerFlags.Image) is not null;
        var models = PerfBenchConfig.Read(parsed.GetRequiredValue(Config), needsAddresses: !replaced, app.Progress.Say);
        if (models.Select(model => model.Uri).Distinct().Count() > 1)
        {
            throw new InputException(
                "The models name different servers, and a run has one. Split the file, or give --uri.");
        }

        if (!replaced)
        {
            options = options with { Server = options.Server with { Uri = models[0].Uri } };
        }

        var stretches = Stretches(app, parsed, models);
        foreach (var model in models.Where(model => model.ResultsUri is not null).DistinctBy(model => model.ResultsUri))
        {
            // Refuses an unusable store now, and not after the measuring.
            var store = await OpenStoreAsync(app, model, "");
            await store.DisposeAsync();
        }

        app.Progress.Say("The data is seeded into the tool's own databases. The configuration's dbname is left alone.");
        var visits = new List<PerfBenchSample>();
        return await MeasuringCommand.RunAsync(
            app,
            parsed,
            [.. stretches.Keys],
            measure: (run, folder) => MeasureAsync(app, run, folder, stretches[run.Workload], visits),
            options,
            epilogue: () => PerfBenchSection.Build(visits));
    }

    /// <summary>Runs each measure of the models, and adds its visits to <paramref name="visits"/>.</summary>
    private static async Task MeasureAsync(
        App app, StudyRun run, RunFolder folder, List<PerfBenchModel> models, List<PerfBenchSample> visits)
    {
        foreach (var model in models)
        {
            foreach (var measure in model.Measures)
            {
                var made = await PerfBenchRunner.RunAsync(run, model, measure);
                visits.AddRange(made);
                folder.Write(VisitsFile, string.Concat(visits.Select(visit => visit.ToDocument().ToJson() + "\n")));
                await using var store = await OpenStoreAsync(app, model, run.Server.Uri);
                await store.AddAsync(made.ConvertAll(visit => visit.ToDocument()));
                var ending = run.Server.IsTemporary ? $", which goes with this server; {VisitsFile} keeps them." : ".";
                app.Progress.Say($"Stored {Units.Count(made.Count, "document")} of {measure} in {store.Name}{ending}");
            }
        }

        if (visits.Count > 0 && visits.TrueForAll(visit => visit.Calls == 0))
        {
            app.Progress.Say(
                "No summary had any calls: baseDate is after the data's end. Move that with --set now=YYYY-MM-DD.");
        }
    }

    /// <summary>Models in a row that have the same number of APIs share their data.</summary>
    private static OrderedDictionary<Workload, List<PerfBenchModel>> Stretches(
        App app, ParseResult parsed, List<PerfBenchModel> models)
    {
        var stretches = new OrderedDictionary<Workload, List<PerfBenchModel>>();
        var start = 0;
        while (start < models.Count)
        {
            var same = models.Skip(start).TakeWhile(model => model.ApiCount == models[start].ApiCount).ToList();
            var selection = Narrow(SelectionFlags.Read(parsed), same);
            var workload = selection.Apply(app.FindStudies([PerfBenchRunner.Study]))[0];
            stretches[workload] = same;
            start += same.Count;
        }

        return stretches;
    }

    /// <summary>The selection of the cases that the models measure, at their number of APIs.</summary>
    private static Selection Narrow(Selection selection, List<PerfBenchModel> models)
    {
        var overrides = new Dictionary<string, string>(selection.Overrides);
        overrides.TryAdd("apis", $"{models[0].ApiCount}");
        var designs = models.SelectMany(
            model => model.Measures.Select(measure => PerfBenchConfig.Designs[model.ClassName][measure]));
        return selection with
        {
            Overrides = overrides,
            Designs = [.. designs],
            Operations = [PerfBenchRunner.Operation],
            Parameters = new Dictionary<string, string> { ["period"] = "day" },
        };
    }

    private static Task<ResultStore> OpenStoreAsync(App app, PerfBenchModel model, string runUri) =>
        ResultStore.OpenAsync(model.ResultsUri ?? runUri, model.ResultsDatabase, model.ResultsCollection, app.Token);
}
