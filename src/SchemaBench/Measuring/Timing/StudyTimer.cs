using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Times the cases that gave right answers, with BenchmarkDotNet.</summary>
internal sealed class StudyTimer(BenchmarkCatalog catalog, BenchmarkConfig config, string folder)
{
    public async Task RunAsync(StudyRun run)
    {
        var budgets = await PilotAsync(run);
        if (budgets.Count == 0)
        {
            return;
        }

        using var host = new CaseHost(run, budgets);
        var name = string.Concat(run.Result.Name.Select(c => char.IsLetterOrDigit(c) ? c : '-'));
        var artifacts = Path.GetFullPath(Path.Combine(folder, "benchmarkdotnet", name));
        var collector = new ReportCollector(run, host, artifacts);
        var piloted = run.Workload.Where(item => budgets.ContainsKey(item.Id));
        var infos = catalog
            .Find(piloted, config.Create(artifacts).AddEventProcessor(collector))
            .ConvertAll(info => Size(info, budgets));
        collector.Total = infos.Sum(info => info.BenchmarksCases.Length);

        if (config.NeedsOwnProcess)
        {
            await IsolatedRunSettings.OfferAsync(run);
            run.Progress.Step("Building the benchmarks' own program");
        }

        var timing = Task.Factory.StartNew(
            () => BenchmarkRunner.Run([.. infos]), run.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await timing.WaitAsync(run.Token);
        run.Token.ThrowIfCancellationRequested();

        // Not after Ctrl-C: a process that is started without it would seed a server of its own.
        IsolatedRunSettings.Withdraw();
        collector.Finish();
    }

    private static async Task<Dictionary<string, TimeBudget>> PilotAsync(StudyRun run)
    {
        var budgets = new Dictionary<string, TimeBudget>();
        foreach (var (index, (item, (result, _, _))) in run.Correct.Index())
        {
            try
            {
                run.Progress.Step($"Warming up {item.Id}", index + 1, run.Correct.Count);
                var budget = await TimeBudget.PilotAsync(run, item);
                var roundTrips = result.Work?.RoundTrips ?? 1;
                if ((run.Server.Info.SharedTier ? SharedTier.Fit(budget, roundTrips) : budget) is { } fitted)
                {
                    budgets[item.Id] = fitted;
                    continue;
                }

                result.Status = CaseStatus.Skipped;
                result.Message = $"Its answers are right, but the cluster would throttle the {roundTrips} round trips "
                    + "of one request. Time it on a dedicated cluster or with --server docker.";
            }
            catch (Exception error)
            {
                (result.Status, result.Message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
            }
        }

        return budgets;
    }

    private BenchmarkRunInfo Size(BenchmarkRunInfo info, Dictionary<string, TimeBudget> budgets) =>
        new([.. info.BenchmarksCases.Select(benchmark => Size(benchmark, budgets))], info.Type, info.Config);

    private BenchmarkCase Size(BenchmarkCase benchmark, Dictionary<string, TimeBudget> budgets)
    {
        var budget = budgets[BenchmarkCatalog.CaseIdOf(benchmark)];
        var job = config.WithToolchain(budget.ApplyTo(benchmark.Job, config.Flags));
        return BenchmarkCase.Create(
            benchmark.Descriptor, job.WithId(benchmark.Job.ResolvedId), benchmark.Parameters, benchmark.Config);
    }
}
