using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads the profiler's documents, from <c>system.profile</c> itself or from a dump of it.</summary>
internal static class ProfileReader
{
    /// <summary>Only reads; it doesn't turn the profiler on.</summary>
    public static async Task ReadAsync(IMongoDatabase database, LogListener log, CancellationToken token)
    {
        var read = 0;
        await database.GetCollection<BsonDocument>("system.profile")
            .Find(FilterDefinition<BsonDocument>.Empty)
            .ForEachAsync(entry => read += Report(entry, log) ? 1 : 0, token);
        if (read == 0)
        {
            throw new InputException(
                $"{database.DatabaseNamespace}.system.profile is empty. "
                + "Check the database's name, and turn its profiler on with db.setProfilingLevel(1).");
        }
    }

    /// <summary>False if the text holds no document at all.</summary>
    public static bool ReadDump(string text, string path, LogListener log)
    {
        var splitter = PastedText.Split(text);
        var read = 0;
        string? firstProblem = null;
        foreach (var piece in splitter.Pieces())
        {
            try
            {
                if (!Report(piece.Parse(ShellDialect.Output), log))
                {
                    throw new ShellSyntaxException("This is not a profiler document.", piece.Line, piece.Column);
                }

                read++;
            }
            catch (ShellSyntaxException error)
            {
                firstProblem ??=
                    $"{path}:{error.Line}:{error.Column}: {error.Message} Export system.profile again, whole.";
                log.Unreadable(piece.Line);
            }
        }

        splitter.StrayLines.ForEach(line => log.Unreadable(line));
        return read > 0 || firstProblem is null ? read > 0 : throw new InputException(firstProblem);
    }

    private static bool Report(BsonDocument entry, LogListener log)
    {
        if (LoggedOperation.Profiled(entry) is not { } operation)
        {
            return false;
        }

        log.Found(operation);
        return true;
    }
}
