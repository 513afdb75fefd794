using SchemaBench.Analysis;
using SchemaBench.Inputs;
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

    public static async Task<SlowLogSummary> ReadProfileAsync(string uri, string database, CancellationToken token)
    {
        var tally = new SlowLogTally();
        await using var server = await Server.ConnectAsync("uri", uri, null, isTemporary: false, token);
        await ProfileReader.ReadAsync(server.Client.GetDatabase(database), new(tally.Add, tally.AddUnreadable), token);
        return tally.Summary();
    }
}
