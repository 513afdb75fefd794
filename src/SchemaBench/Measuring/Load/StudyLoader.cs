using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Puts the designs that gave right answers under load, one after another, each from freshly seeded data.
/// </summary>
internal sealed class StudyLoader(StudyRun run, LoadPlan plan)
{
    private const string Purpose = "load";

    private int Workers => plan.Closed?.Threads ?? plan.Workers;

    private int Writers => Math.Min(plan.Writers, plan.Closed?.Threads ?? int.MaxValue);

    public async Task RunAsync()
    {
        foreach (var item in run.Workload.Cases.Where(item => item.Operation is IWrite))
        {
            await run.Fixture.DropWrittenAsync(item.Design, item.Operation.Name);
        }

        var byDesign = run.Workload.Cases.GroupBy(item => item.Design);
        foreach (var cases in byDesign.Where(cases => cases.All(run.Correct.ContainsKey)))
        {
            var operations = cases.GroupBy(item => item.Operation.Name).Select(same => same.ToList()).ToList();
            if (plan.FindMax is var (searched, _) && !operations.Exists(same => same[0].Operation.Name == searched))
            {
                continue;
            }

            // A closed loop takes the operations in turn; a schedule runs them together.
            if (plan.Closed is null)
            {
                await LoadAsync(cases.Key, operations);
                continue;
            }

            foreach (var alone in operations)
            {
                await LoadAsync(cases.Key, [alone]);
            }
        }
    }

    private async Task LoadAsync(Design design, List<List<Case>> operations)
    {
        var writes = operations.Select(cases => cases[0].Operation).OfType<IWrite>().ToList();
        run.Progress.Step($"Preparing the data of {design.Name}");
        var database = writes.Count > 0
            ? await run.Fixture.ForWriteAsync(design, Purpose, run.Token)
            : await run.Fixture.ForReadsAsync(design, run.Token);
        await StorageReader.FlushAsync(run.Server, run.Token);

        var connections = 5 * operations.Count * Math.Max(Workers, Writers);
        using var target = new LoadTarget(run, design, database, connections, Writers);
        var senders = operations.ToDictionary(cases => cases[0].Operation.Name, target.Sender);
        var driver = new LoadDriver(run.Progress, target.Token);
        if (plan.WarmUp > TimeSpan.Zero)
        {
            var loads =
                senders.Select(sender => new LoadedOperation(design.Name, sender.Key, sender.Value, 1)).ToList();
            await driver.RunAsync(
                $"Warming up {design.Name}", loads, new ClosedLoop(1, WarmUpRequests(writes.Count > 0), plan.WarmUp));
            await target.ThrowIfStoppedAsync();
        }

        var readBefore = await CacheBytesReadAsync();
        var results = await MeasureAsync(driver, target, senders, operations);
        run.Result.Loads.AddRange(results);
        await target.ThrowIfStoppedAsync();
        var read = await CacheBytesReadAsync() - readBefore;
        var check = writes.Count > 0 ? await WriteAudit.RunAsync(run, target) : null;
        foreach (var result in results)
        {
            var write = writes.Find(candidate => candidate.Name == result.Operation);
            (result.CacheBytesRead, result.Check) = (read, write is null ? null : check);
            if (plan.NamedOperations.Except(senders.Keys).ToList() is { Count: > 0 } lacking)
            {
                result.Notes.Add($"It doesn't do {string.Join(" or ", lacking)}, so its load was lighter than asked.");
            }

            if (write is not null && target.IdleShare(write) is >= 0.1 and var idle)
            {
                result.Notes.Add(
                    $"Warning: {100 * idle:F0}% of its requests matched no document, and those take less time. "
                    + "If earlier ones used the data up, give it more data or a shorter load.");
            }

            if (run.Server.Info.SharedTier)
            {
                result.Notes.Add(
                    $"Warning: this cluster throttles at {SharedTier.OperationsPerSecond} operations a second "
                    + "(500 on Flex). Near that rate, these figures are the throttle's and not the design's.");
            }
        }

        await run.Fixture.DropWrittenAsync(design, Purpose);
    }

    /// <summary>Few where they write, so that a fast design doesn't start from more data than a slow one.</summary>
    private static long? WarmUpRequests(bool writes) => writes ? 20 : null;

    private async Task<List<LoadResult>> MeasureAsync(
        LoadDriver driver, LoadTarget target, Dictionary<string, Func<long, Task>> senders, List<List<Case>> operations)
    {
        var design = target.Design.Name;
        LoadedOperation Load(Operation operation, Schedule? schedule)
        {
            // More workers would only wait for each other, and that wait would pass for the server's time.
            int? writers = operation is IWrite { Commutes: false } ? Writers : null;
            return new(design, operation.Name, senders[operation.Name], writers ?? Workers, schedule)
            {
                Writers = writers,
            };
        }

        List<LoadedOperation> Loads(IReadOnlyList<IReadOnlyDictionary<string, double>> steps) =>
            [.. operations.Select(cases => Load(cases[0].Operation, ScheduleOf(cases[0].Operation.Name, steps)))];

        if (plan.FindMax is not var (searched, limit))
        {
            return await driver.RunAsync($"Loading {design}", Loads(plan.Steps), plan.Closed);
        }

        // The other operations' figures are those of the trial that is reported.
        var trials = new Dictionary<double, List<LoadResult>>();
        async Task<LoadResult> TrialAsync(double rate)
        {
            var step = new Dictionary<string, double>(plan.Steps.SelectMany(rates => rates)) { [searched] = rate };
            trials[rate] = await driver.RunAsync($"Trying {design} at {Units.Number(rate)} a second", Loads([step]));
            return trials[rate].Single(result => result.Operation == searched);
        }

        var one = run.Correct[operations.Single(cases => cases[0].Operation.Name == searched)[0]].RequestTime;
        var found = await RateSearch.RunAsync(TrialAsync, 0.5 / Math.Max(1e-4, one.TotalSeconds), limit, target.Token);
        return [found, .. trials[found.RequestedPerSecond!.Value].Where(result => result.Operation != searched)];
    }

    /// <summary>Null for a closed loop.</summary>
    private Schedule? ScheduleOf(string operation, IReadOnlyList<IReadOnlyDictionary<string, double>> steps)
    {
        if (plan.Closed is not null)
        {
            return null;
        }

        var rates = steps.Select(step => step.GetValueOrDefault(operation));
        return new Schedule([.. rates], plan.Duration / steps.Count);
    }

    private Task<long?> CacheBytesReadAsync() =>
        ServerFacts.CacheStatisticAsync(run.Server.Admin, "bytes read into cache");
}
