using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Seeds and sizes the designs of some cases, verifies the cases, and looks at the indexes that they used.
/// </summary>
internal static class StudyVerifier
{
    public static async Task RunAsync(StudyRun run, IReadOnlyList<Case> cases)
    {
        var runnable = cases.Where(item => run.WhySkipped(item.Design) is null).ToList();
        await SeedAsync(run, runnable);
        await SizeAsync(run, runnable.Select(item => item.Design).Distinct());

        var unused = new UnusedIndexes(run, runnable);
        await unused.StartAsync();
        await CheckAsync(run, cases);
        await unused.FinishAsync();
    }

    /// <summary>Only the answers and the work. It seeds what isn't there yet.</summary>
    public static async Task CheckAsync(StudyRun run, IReadOnlyList<Case> cases)
    {
        var number = 0;
        void Starting(Case item) => run.Progress.Step($"Verifying {item.Id}", ++number, cases.Count);

        // A read with an oracle is checked for all of its parameter values in one go.
        foreach (var batch in cases.GroupBy(item =>
            item.Operation is IRead { HasOracle: true } read ? read.Name : item.Label))
        {
            var checks = batch.GroupBy(item => item.Label).SelectMany(rivals => rivals)
                .Select(item => new CaseCheck(run, item)).ToList();
            try
            {
                await (checks[0].Case.Operation is IWrite write
                    ? new WriteVerifier(run, write).RunAsync(checks, Starting)
                    : ReadVerifier.RunAsync(run, checks, Starting));
                foreach (var check in checks.Where(check => check.IsCorrect))
                {
                    await check.Work.AddJoinsAsync(check.Result, new(run, check.Database));
                }
            }
            finally
            {
                checks.ForEach(check => check.Dispose());
                run.Result.Cases.AddRange(checks.Where(check => check.IsFinished).Select(check => check.Result));
            }
        }
    }

    private static Task SeedAsync(StudyRun run, List<Case> cases)
    {
        List<(Design Design, string? Write)> databases =
        [
            .. cases.Select(item => (item.Design, (string?)null)).Distinct(),
            .. cases
                .Where(item => item.Operation is IWrite)
                .Select(item => (item.Design, (string?)item.Operation.Name)),
        ];
        var started = 0;
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = Fixture.AtOnce,
            CancellationToken = run.Token,
        };
        return Parallel.ForEachAsync(databases, parallel, async (database, token) =>
        {
            var (design, write) = database;
            var purpose = write is null ? "" : $" for {write}";
            run.Progress.Step(
                $"Seeding {run.Result.Name}/{design.Name}{purpose}",
                Interlocked.Increment(ref started),
                databases.Count);
            try
            {
                var seeding = write is null
                    ? run.Fixture.ForReadsAsync(design, token)
                    : run.Fixture.ForWriteAsync(design, write, token);
                await seeding;
            }
            catch (Exception error)
            {
                // Unless this ends the run, the design's cases meet the same error again and report it.
                await FaultJudge.JudgeAsync(error, run.Server, token);
            }
        });
    }

    private static async Task SizeAsync(StudyRun run, IEnumerable<Design> designs)
    {
        run.Progress.Step("Flushing to disk and reading sizes");
        var flushed = run.Options.WantsSizesOnDisk && await StorageReader.FlushAsync(run.Server, run.Token);
        foreach (var design in designs)
        {
            if (!run.Fixture.ForReadsAsync(design, run.Token).IsCompletedSuccessfully)
            {
                continue;
            }

            var seeded = await run.Fixture.ForReadsAsync(design, run.Token);
            var result = ResultOf(run, design);
            result.Storage = await StorageReader.ReadAsync(run.Server, seeded.Name, design, flushed, run.Token);
            result.Findings.AddRange(DesignFindings.UnevenShards(result.Storage));
            result.Findings.AddRange(DesignFindings.LargeDocuments(seeded.LargestDocuments));
            result.Findings.AddRange(DesignFindings.PrefixIndexes(design));
        }
    }

    private static DesignResult ResultOf(StudyRun run, Design design) =>
        run.Result.Designs.Single(result => result.Name == design.Name);
}
