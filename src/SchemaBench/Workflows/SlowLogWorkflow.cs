using SchemaBench.Analysis;
using SchemaBench.Inputs;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>The steps of <c>slowlog</c>: a reader streams a file or a server's profile into the tally.</summary>
internal static class SlowLogWorkflow
{
    public static SlowLogSummary ReadFile(string path, Action<string> notice, CancellationToken token)
    {
        var tally = new SlowLogTally();
        SlowLogReader.ReadFile(path, new(tally.Add, tally.AddUnreadable), notice, token);
        return tally.Summary();
    }

    public static async Task<SlowLogSummary> ReadProfileAsync(
        string uri, string database, Action<string> notice, CancellationToken token)
    {
        var tally = new SlowLogTally();
        await ReadProfileAsync(uri, database, new(tally.Add, tally.AddUnreadable), notice, token);
        return tally.Summary();
    }

    /// <summary>For a comparison, which also needs the time of every record.</summary>
    public static MeasuredLog MeasureFile(string path, Action<string> notice, CancellationToken token)
    {
        var tally = new SlowLogTally();
        var requests = new RequestCounter(tally);
        SlowLogReader.ReadFile(path, Listener(tally, requests), notice, token);
        return MeasuredLog.Of(path == TextFile.StandardInput ? "standard input" : path, tally, requests);
    }

    public static async Task<MeasuredLog> MeasureProfileAsync(
        string uri, string database, Action<string> notice, CancellationToken token)
    {
        var tally = new SlowLogTally();
        var requests = new RequestCounter(tally);
        await ReadProfileAsync(uri, database, Listener(tally, requests), notice, token);
        return MeasuredLog.Of($"{database}.system.profile", tally, requests);
    }

    private static LogListener Listener(SlowLogTally tally, RequestCounter requests) =>
        new(tally.Add, tally.AddUnreadable) { Seen = (entry, _) => requests.Add(entry) };

    private static async Task ReadProfileAsync(
        string uri, string database, LogListener listener, Action<string> notice, CancellationToken token)
    {
        const string OnACluster =
            "Give the router's log file for the application's queries, or a shard's log or --uri for their plans.";
        await using var server = await Server.ConnectAsync("uri", uri, null, isTemporary: false, token);
        var isRouter = server.Info.Topology == Topology.Sharded;
        if (await ProfileReader.ReadAsync(server.Client.GetDatabase(database), listener, token) == 0)
        {
            throw new InputException(isRouter
                ? $"The URI names a mongos, which has no profiler. {OnACluster}"
                : $"{database}.system.profile is empty. "
                    + "Check the database's name, and turn its profiler on with db.setProfilingLevel(1).");
        }

        if (isRouter)
        {
            notice($"Through a mongos, this is the profile of the database's primary shard alone. {OnACluster}");
        }
    }
}
