using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Servers;
using SchemaBench.Shell;

namespace SchemaBench.SlowLogs;

/// <summary>Reads the profiler's documents, from <c>system.profile</c> itself or from a dump of it.</summary>
internal static class ProfileReader
{
    /// <summary>Only reads; it doesn't turn the profiler on.</summary>
    public static async Task<SlowLogSummary> ReadAsync(Server server, string database, CancellationToken token)
    {
        var log = new SlowLog();
        var profile = server.Client.GetDatabase(database).GetCollection<BsonDocument>("system.profile");
        var read = 0;
        await profile
            .Find(FilterDefinition<BsonDocument>.Empty)
            .ForEachAsync(entry => read += log.AddProfiled(entry) ? 1 : 0, token);
        return read > 0
            ? log.Summary()
            : throw new InputException(
                $"{database}.system.profile is empty. "
                + "Check the database's name, and turn its profiler on with db.setProfilingLevel(1).");
    }

    /// <summary>Null if the text holds no document at all.</summary>
    public static SlowLogSummary? ReadDump(string text, string path)
    {
        var log = new SlowLog();
        var splitter = PastedText.Split(text);
        var read = 0;
        string? firstProblem = null;
        foreach (var piece in splitter.Pieces())
        {
            try
            {
                if (!log.AddProfiled(piece.Parse(Dialect.Output)))
                {
                    throw new ShellSyntaxException("This is not a profiler document.", piece.Line, piece.Column);
                }

                read++;
            }
            catch (ShellSyntaxException error)
            {
                firstProblem ??=
                    $"{path}:{error.Line}:{error.Column}: {error.Message} Export system.profile again, whole.";
                log.AddUnreadable(piece.Line);
            }
        }

        splitter.StrayLines.ForEach(line => log.AddUnreadable(line));
        if (read > 0)
        {
            return log.Summary();
        }

        return firstProblem is null ? null : throw new InputException(firstProblem);
    }
}
