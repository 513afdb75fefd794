using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>Puts a design to the test of overlapping writers on a few hot keys, with a reader beside them.</summary>
internal static class WriterOverlap
{
    public const int MostWriters = 16;

    /// <param name="run">Gives the study, whose data the design must take, and the server.</param>
    /// <param name="design">It need not be one of the study's own.</param>
    /// <param name="writers">The most writes at once.</param>
    /// <param name="writes">Those that are to meet; by default all that the design does.</param>
    /// <exception cref="ServerException">The fault is the server's.</exception>
    public static async Task<OverlapVerdict> CheckAsync(
        StudyRun run, Design design, int writers, IEnumerable<IWrite>? writes = null)
    {
        var (study, _, source, _) = run.Workload;
        var verdict = new OverlapVerdict(
            writes ?? study.Operations.OfType<IWrite>().Where(write => design.Handlers.ContainsKey(write.Name)));
        void DoubtAll(string reason) => verdict.ByWrite.Keys.ToList().ForEach(write => verdict.Doubt(write, reason));

        if (verdict.ByWrite.Count == 0 || run.WhySkipped(design) is not null)
        {
            DoubtAll("it needs a replica set");
            return verdict;
        }

        try
        {
            if (study.HotSpotOf(source) is { } hot)
            {
                await OnHotKeysAsync(run, design, hot, writers, verdict);
                return verdict;
            }

            foreach (var write in verdict.ByWrite.Keys)
            {
                await CommutingTrial.RunAsync(run, design, write, writers, verdict);
            }
        }
        catch (Exception error)
        {
            var (_, message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
            DoubtAll($"the test could not be finished. {message.TrimEnd('.')}");
        }

        return verdict;
    }

    private static async Task OnHotKeysAsync(
        StudyRun run, Design design, HotSpot hot, int writers, OverlapVerdict verdict)
    {
        var reference = run.Workload.Study.Designs.FirstOrDefault(
            each => run.WhySkipped(each) is null && verdict.ByWrite.Keys.All(w => each.Handlers.ContainsKey(w.Name)),
            design);
        var few = run.Workload with { Source = hot.Source };
        await using var small = new Fixture(run.Server, few, keep: false, run.Progress);
        using var database = await SmallDatabase.SeedAsync(run, small, design);
        var serial = new SerialOrders(database);
        var judge = new OverlapJudge(run, serial, hot.Reads);
        using var inTurn = new SerialCheck(run, small, serial, judge, reference);
        await new HotTrial(hot, serial, judge, inTurn, verdict).RunAsync(writers);
        await small.EnsureWholeAsync();
    }
}
