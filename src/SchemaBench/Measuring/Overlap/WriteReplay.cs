namespace SchemaBench.Measuring;

/// <summary>Sends writes one at a time to a fresh database with all of a design's data.</summary>
internal static class WriteReplay
{
    private const string Purpose = "replay";
    private const int MostAimed = 100;

    /// <summary>The first answer after them that isn't the reference's; null if either refuses a request.</summary>
    public static async Task<string?> DifferenceAsync(StudyRun run, Design design, IReadOnlyList<SentWrite> writes)
    {
        await using var right = new RightAnswers(run, writes.Select(each => (each.Write, each.Request)));
        try
        {
            return await AfterAsync(run, design, writes, session => FirstDifferenceAsync(session, design, right));
        }
        catch (Exception error) when (FaultJudge.IsRequestsOwn(error))
        {
            return null;
        }
    }

    /// <summary>Looks at the database after the writes, and drops it.</summary>
    public static async Task<T> AfterAsync<T>(
        StudyRun run, Design design, IEnumerable<SentWrite> writes, Func<DesignSession, Task<T>> look)
    {
        try
        {
            using var session = run.OpenWatched(design, await run.Fixture.ForWriteAsync(design, Purpose, run.Token));
            foreach (var (write, request) in writes)
            {
                await session.AskAsync(design.Handlers[write.Name], request);
            }

            return await look(session);
        }
        finally
        {
            await (run.Server.IsLost ? Task.CompletedTask : run.Fixture.DropWrittenAsync(design, Purpose));
        }
    }

    /// <summary>Of the reads that show the writes which the right answers have had.</summary>
    public static async Task<string?> FirstDifferenceAsync(DesignSession session, Design design, RightAnswers right)
    {
        var checker = new AnswerChecker(session, design, right);
        foreach (var check in right.ChecksFor(design, MostAimed))
        {
            if (await checker.CheckAsync(check.Read, check.Request) is { } difference)
            {
                return difference;
            }
        }

        return null;
    }
}
