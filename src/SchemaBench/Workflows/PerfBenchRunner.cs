using System.Collections.Concurrent;
using System.Diagnostics;
using SchemaBench.Inputs;
using SchemaBench.Measuring;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Runs one PerformanceBench measure as a closed loop on a design of <c>api-monitor</c>.</summary>
internal static class PerfBenchRunner
{
    public const string Study = "api-monitor";
    public const string Operation = "summary";

    /// <summary>The visits that were made; none if the design gave a wrong answer.</summary>
    public static async Task<List<PerfBenchSample>> RunAsync(StudyRun run, PerfBenchModel model, string measure)
    {
        var item = run.Workload.Cases.First(candidate =>
            candidate.Design.Name == PerfBenchConfig.Designs[model.ClassName][measure]);
        if (!run.Correct.ContainsKey(item))
        {
            return [];
        }

        // The study is written against the public model, so its request, (region, base date), is known by shape only.
        var read = (IRead)item.Operation;
        var requestType = read.RequestsFor(run.Workload.Source, item.Parameters)[0].GetType();
        var requests = model.Regions.ConvertAll(region =>
            Activator.CreateInstance(requestType, region, model.BaseDate)!);
        using var target = new LoadTarget(
            run,
            item.Design,
            await run.Fixture.ForReadsAsync(item.Design, run.Token),
            2 * model.Threads);
        if (!await CheckAsync(run, item, target, requests))
        {
            return [];
        }

        async Task<Answered> VisitAsync(long turn)
        {
            var region = (int)(turn % requests.Count);
            var (started, clock) = (DateTimeOffset.UtcNow, Stopwatch.StartNew());
            var answer = await target.SendAsync(item.Handler, requests[region]);
            return new Answered(model.Regions[region], started, clock.Elapsed, answer);
        }

        var visits = new ConcurrentQueue<PerfBenchSample>();
        var load = new LoadedOperation(item.Design.Name, Operation, VisitAsync, model.Threads)
        {
            Afterwards = sent => visits.Enqueue(((Task<Answered>)sent).Result.ToVisit(model, measure)),
        };
        var loop = new ClosedLoop(model.Threads, (long)model.Iterations * requests.Count, null);
        run.Result.Loads.AddRange(
            await new LoadDriver(run.Progress, target.Token).RunAsync(
                $"Running {model.ClassName} {measure}",
                [load],
                loop));
        await target.ThrowIfStoppedAsync();
        return [.. visits];
    }

    /// <summary>Checks the configuration's own requests against the oracle, which is also the warm-up.</summary>
    private static async Task<bool> CheckAsync(StudyRun run, Case item, LoadTarget target, List<object> requests)
    {
        await using var right = new RightAnswers(run, []);
        var checker = new AnswerChecker(target.Session, item.Design, right);
        foreach (var request in requests)
        {
            if (await checker.CheckAsync((IRead)item.Operation, request) is { } difference)
            {
                var result = run.Correct[item].Result;
                (result.Status, result.Message) = (CaseStatus.Wrong, difference);
                return false;
            }
        }

        return true;
    }

    private sealed record Answered(string Region, DateTimeOffset Started, TimeSpan Duration, object? Answer)
    {
        public PerfBenchSample ToVisit(PerfBenchModel model, string measure)
        {
            var calls = BsonTree.From(Answer).AsBsonArray.Select(api => api["totalCalls"].ToInt64()).ToList();
            return new(model, measure, Region, Started, Duration, calls.Count, calls.Count(n => n > 0), calls.Sum());
        }
    }
}
