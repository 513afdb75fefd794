using System.Diagnostics;
using SchemaBench.Results;

namespace SchemaBench.Measuring;

/// <summary>Has the designs of each operation take turns, and puts their times in the result.</summary>
/// <param name="run">The study.</param>
/// <param name="open">Gives a case's runner.</param>
internal sealed class TurnTimer(StudyRun run, Func<Case, Task<CaseRunner>> open)
{
    private readonly TurnPlan plan = TurnPlan.For(run.Workload.Settings.Scale);
    private readonly Stopwatch racing = new();

    /// <param name="operations">For each, the cases that compete on it.</param>
    public async Task RunAsync(IReadOnlyList<List<Case>> operations)
    {
        foreach (var (done, rivals) in operations.Index())
        {
            run.Progress.Step($"Timing {run.Result.Name}/{rivals[0].Label}", done + 1, operations.Count);
            var contested = Math.Max(1, operations.Skip(done).Count(others => others.Count > 1));
            var budget = run.Options.TimeBudget ?? plan.RaceShare(racing.Elapsed, run.Clock.Elapsed, contested);

            // A side of `check` races the other side instead.
            await TimeAsync([.. rivals], TurnOffer.IsWanted ? TimeSpan.Zero : budget);
        }
    }

    /// <summary>When a design fails, the others start again without it.</summary>
    private async Task TimeAsync(List<Case> rivals, TimeSpan budget)
    {
        while (rivals.Count > 0)
        {
            var runners = new List<CaseRunner>();
            try
            {
                foreach (var item in rivals)
                {
                    runners.Add(await open(item));
                }

                await TimeAsync(runners, budget);
                return;
            }
            catch (TurnFailedException failure)
            {
                await failure.ReportAsync(run);
                rivals.Remove(failure.Case);
            }
            finally
            {
                runners.ForEach(runner => runner.Dispose());
            }
        }
    }

    private async Task TimeAsync(List<CaseRunner> runners, TimeSpan budget)
    {
        var results = runners.ConvertAll(runner => run.Correct[runner.Case].Result);
        var seeded = await run.Fixture.ForReadsAsync(runners[0].Case.Design, run.Token);
        var reference = new ReferenceRequest(run.Server.Client.GetDatabase(seeded.Name));
        await WarmUp.RunAsync(runners, plan.WarmUp);

        var others = new OtherProgramsLoad(run.Server);
        var allocated = runners.ConvertAll(runner => runner.Allocated);
        var laps = await Laps.RunAsync(runners, plan, reference.TakeTurnAsync);
        foreach (var (design, runner) in runners.Index())
        {
            // BenchmarkDotNet's count takes this one's place, unless a whole rotation is too long for it.
            var sent = laps.Of(design).Count;
            var isWhole = runner.Shape.Rotation > 0 && sent % runner.Shape.Rotation == 0;
            results[design].AllocatedBytes = isWhole ? (runner.Allocated - allocated[design]) / sent : null;
        }

        var times = new RivalTimes(runners, laps);
        racing.Start();
        await times.RaceAsync(Questions(results, laps), budget, reference.TakeTurnAsync);
        racing.Stop();

        var otherCores = others.Cores();
        foreach (var (design, result) in results.Index())
        {
            result.Time = times.Result(design) with
            {
                Versus = results.Index()
                    .Where(rival => rival.Index != design)
                    .ToDictionary(rival => rival.Item.Design, rival => times.Ratio(design, rival.Index)),
                OtherCores = otherCores,
                ReferenceNs = reference.UsualNs,
            };
        }

        FirstDesignRatios.Fill(results);
    }

    /// <summary>Reports set each design against the first and the fastest, and a twin against its original.</summary>
    private IEnumerable<(int, int)> Questions(List<CaseResult> results, Laps laps)
    {
        var ranked = Enumerable.Range(0, results.Count).Where(design => !results[design].IsIdle()).ToList();
        var fastest = ranked.OrderBy(laps.Usual).FirstOrDefault();
        return
            from design in ranked
            let original = run.Result.Designs.Find(each => each.Name == results[design].Design)?.TwinOf
            from other in ranked
            where other == ranked[0] || other == fastest || results[other].Design == original
            select (design, other);
    }
}
