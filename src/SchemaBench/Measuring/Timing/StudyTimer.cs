using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>
/// Times the cases that gave right answers. Their benchmark classes take turns, and BenchmarkDotNet then counts their
/// allocations and writes its reports. Those that can't take turns, it times itself, one after another.
/// </summary>
internal sealed class StudyTimer(BenchmarkCatalog catalog, BenchmarkConfig config, string folder)
{
    public async Task RunAsync(StudyRun run)
    {
        var name = string.Concat(run.Result.Name.Select(c => char.IsLetterOrDigit(c) ? c : '-'));
        var artifacts = Path.GetFullPath(Path.Combine(folder, "benchmarkdotnet", name));
        using var host = new CaseHost(run);
        var collector = new ReportCollector(run, host, artifacts);
        var correct = run.Workload.Where(run.Correct.ContainsKey);
        var infos = catalog.Find(correct, config.Create(artifacts).AddEventProcessor(collector));
        var benchmarks = infos.SelectMany(info => info.BenchmarksCases).ToLookup(BenchmarkCatalog.CaseIdOf);
        var obstacles = new TurnObstacles(run, benchmarks, config);
        var operations = correct.Cases
            .GroupBy(item => item.Label, (_, rivals) => rivals.ToList())
            .ToLookup(obstacles.Of);

        async Task<CaseRunner> OpenAsync(Case item) =>
            BenchmarkCatalog.Bind(benchmarks[item.Id].Single(), await CaseRunner.OpenAsync(run, item, host.Clients));

        await new TurnTimer(run, OpenAsync).RunAsync([.. operations[null]]).WaitAsync(run.Token);
        foreach (var item in operations[null].SelectMany(rivals => rivals))
        {
            if (run.Correct[item].Result.Time is { } time)
            {
                host.Budgets[item.Id] = TimeBudget.AfterTurns(run, item, time);
            }
        }

        await PilotAsync(run, host, [
            .. from alike in operations
            where alike.Key is not null
            from item in alike.SelectMany(rivals => rivals)
            select (item, alike.Key),
        ]);
        await RunBenchmarksAsync(run, host, collector, infos);
        foreach (var (item, (result, _, _)) in run.Correct.Where(each => each.Value.Result.Time is not null))
        {
            result.Time = result.Time! with { InterpreterShare = item.Handler.Clock?.Share };
        }

        if (TurnOffer.IsWanted)
        {
            // Each would take turns with its like on the other side.
            var offered = correct.Cases.Where(item =>
                run.Correct[item].Result.Time is not null && obstacles.Of([item, item]) is null);
            await Task.Run(() => TurnOffer.ServeAsync(run, [.. offered], OpenAsync)).WaitAsync(run.Token);
        }
    }

    private static async Task PilotAsync(StudyRun run, CaseHost host, List<(Case Case, string Reason)> separate)
    {
        foreach (var (index, (item, reason)) in separate.Index())
        {
            var result = run.Correct[item].Result;
            try
            {
                run.Progress.Step($"Warming up {item.Id}", index + 1, separate.Count);
                var budget = await TimeBudget.PilotAsync(run, item, host.Clients) with { SeparateBecause = reason };
                var roundTrips = result.Work?.RoundTrips ?? 1;
                if ((run.Server.Info.SharedTier ? SharedTier.Fit(budget, roundTrips) : budget) is { } fitted)
                {
                    host.Budgets[item.Id] = fitted;
                    continue;
                }

                result.Status = CaseStatus.Skipped;
                result.Message = $"Its answers are right, but the cluster would throttle the {roundTrips} round trips "
                    + "of one request. Time it on a dedicated cluster or with --server docker.";
            }
            catch (TurnFailedException failure)
            {
                await failure.ReportAsync(run);
            }
        }
    }

    private async Task RunBenchmarksAsync(
        StudyRun run, CaseHost host, ReportCollector collector, List<BenchmarkRunInfo> infos)
    {
        var sized = infos.Select(info => Size(info, host)).Where(info => info.BenchmarksCases.Length > 0).ToArray();
        if (sized.Length == 0)
        {
            return;
        }

        collector.Total = sized.Sum(info => info.BenchmarksCases.Length);
        if (config.NeedsOwnProcess)
        {
            await IsolatedRunSettings.OfferAsync(run);
            run.Progress.Step("Building the benchmarks' own program");
        }

        var timing = Task.Factory.StartNew(
            () => BenchmarkRunner.Run(sized), run.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await timing.WaitAsync(run.Token);
        run.Token.ThrowIfCancellationRequested();

        // Not after Ctrl-C: a process that is started without it would seed a server of its own.
        IsolatedRunSettings.Withdraw();
        collector.Finish();
    }

    private BenchmarkRunInfo Size(BenchmarkRunInfo info, CaseHost host)
    {
        var sized =
            from benchmark in info.BenchmarksCases
            let budget = host.Budgets.GetValueOrDefault(BenchmarkCatalog.CaseIdOf(benchmark))
            where budget is not null
            let job = config.WithToolchain(budget.ApplyTo(benchmark.Job, config.Flags))
            select BenchmarkCase.Create(
                benchmark.Descriptor, job.WithId(benchmark.Job.ResolvedId), benchmark.Parameters, benchmark.Config);
        return new([.. sized], info.Type, info.Config);
    }
}
