using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Lets a write of a study in C# overlap with itself. Its requests can't be steered, and its source can't be made
/// small. So this takes only a write whose order doesn't matter, and holds its own requests to its own checks.
/// </summary>
internal static class CommutingTrial
{
    private const string Purpose = "overlap";
    private const int Rounds = 5;

    public static async Task RunAsync(StudyRun run, Design design, IWrite write, int writers, OverlapVerdict verdict)
    {
        if (!write.Commutes || design.Handlers[write.Name].Prepare is not null)
        {
            verdict.Doubt(write, $"the requests of {write.Name} build on each other");
            return;
        }

        if (writers == 1)
        {
            verdict.Doubt(write, "a study in C# is checked only after two or more writers");
            return;
        }

        var database = await run.Fixture.ForWriteAsync(design, Purpose, run.Token);
        await OverlapAsync(run, design, database, write, writers, verdict);
        await run.Fixture.DropWrittenAsync(design, Purpose);
    }

    private static async Task OverlapAsync(
        StudyRun run, Design design, SeededDatabase database, IWrite write, int writers, OverlapVerdict verdict)
    {
        using var team = new WriterTeam(run, design, database);
        using var session = run.OpenWatched(design, database);
        var all = new List<SentWrite>();
        for (var round = 0; round < Rounds; round++)
        {
            var writes = Enumerable.Range(all.Count, writers)
                .Select(number => new SentWrite(write, write.RequestAt(run.Workload.Source, number)))
                .ToList();
            all.AddRange(writes);
            if ((await team.TogetherAsync(writes)).Refusals.Values.FirstOrDefault() is { } refusal)
            {
                verdict.Doubt(write, $"a write was refused, and may be stored in part: {refusal}");
                return;
            }

            verdict.Count(writes);
            await using var right = new RightAnswers(run, all.Select(each => (each.Write, each.Request)));
            if (await WriteReplay.FirstDifferenceAsync(session, design, right) is { } difference)
            {
                var numbers = $"{all.Count - writers} to {all.Count - 1}";
                verdict.Blame(writes, $"After requests {numbers} of {write.Name} were sent at once, {difference}");
                return;
            }
        }
    }
}
