using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>What some writes did when they were sent.</summary>
/// <param name="Commands">Those of the first write.</param>
/// <param name="Collections">Those that any command named.</param>
/// <param name="Refusals">The error of each write that ended with one.</param>
internal sealed record Sending(
    List<WriteStep> Commands, HashSet<string> Collections, Dictionary<SentWrite, string> Refusals);

/// <summary>
/// Sends writes to one database so that their commands interleave in a chosen way. Its waits only decide when to
/// let a held write go on, so a slow machine changes which interleaving is tried, and never how it is judged.
/// </summary>
internal sealed class WriterTeam(StudyRun run, Design design, SeededDatabase database) : IDisposable
{
    /// <summary>Ends the turn of a write that polls for a lock which the held one has.</summary>
    private const int MostCommands = 50;

    /// <summary>The server makes a plain write wait for a transaction on the same document, and tells nobody.</summary>
    private static readonly TimeSpan BehindTransaction = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly List<HeldWriter> writers = [];

    /// <summary>Sends one write, and calls back between its commands with the collections named so far.</summary>
    public Task<Sending> AloneAsync(SentWrite write, Func<HashSet<string>, Task>? between = null) =>
        SendAsync([write], async () =>
        {
            while (between is not null && writers[0].Sent.Count < MostCommands)
            {
                await writers[0].AllowAsync(1);
                if (writers[0].Ending.IsCompleted)
                {
                    return;
                }

                await between(writers[0].Collections);
            }
        });

    /// <summary>Holds the first write after so many commands, while the second goes as far as it can.</summary>
    public Task<Sending> InterruptedAsync(SentWrite held, int commands, SentWrite other) =>
        SendAsync([held, other], async () =>
        {
            await AtMostAsync(writers[0].AllowAsync(commands), Patience);
            var mayWait = writers[0].IsInTransaction && !writers[1].IsInTransaction;
            await AtMostAsync(writers[1].AllowAsync(MostCommands), mayWait ? BehindTransaction : Patience);
        });

    /// <summary>All send their first commands at the same moment, then their second, and so on.</summary>
    public Task<Sending> TogetherAsync(IReadOnlyList<SentWrite> writes) =>
        SendAsync(writes, async () =>
        {
            for (var step = 0; step < MostCommands; step++)
            {
                var running = writers.FindAll(writer => !writer.Ending.IsCompleted);
                if (running.Count < 2 || running.Exists(writer => writer.IsInTransaction))
                {
                    return;
                }

                await AtMostAsync(Task.WhenAll(running.ConvertAll(writer => writer.AllowAsync(1))), Patience);
            }
        });

    public void Dispose() => writers.ForEach(writer => writer.Dispose());

    private async Task<Sending> SendAsync(IReadOnlyList<SentWrite> writes, Func<Task> interleave)
    {
        while (writers.Count < writes.Count)
        {
            writers.Add(new(run, design, database));
        }

        var team = writers[..writes.Count];
        var refusals = new Dictionary<SentWrite, string>();
        try
        {
            await AtMostAsync(Task.WhenAll(team.Zip(writes, (writer, write) => writer.StartAsync(write))), Patience);
            await interleave();
        }
        finally
        {
            team.ForEach(writer => writer.AllowAsync(int.MaxValue));
            await Task.WhenAll(team.Select(writer => writer.Ending));
        }

        foreach (var (writer, write) in team.Zip(writes))
        {
            if (await writer.Ending is { } error)
            {
                refusals[write] = error;
            }
        }

        run.Server.Outages.ThrowIfAny();
        return new([.. team[0].Sent], [.. team.SelectMany(writer => writer.Collections)], refusals);
    }

    private async Task AtMostAsync(Task task, TimeSpan time) =>
        await task.WaitAsync(time, run.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
