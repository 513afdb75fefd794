namespace SchemaBench.Inputs;

/// <summary>Tells a log from a dump of <c>system.profile</c>, and reads either.</summary>
internal static class SlowLogReader
{
    private const int LargestDumpMegabytes = 256;

    /// <param name="path">The file.</param>
    /// <param name="log">Gets what is in it.</param>
    /// <param name="notice">Told of a guessed encoding.</param>
    /// <param name="token">Ctrl-C.</param>
    public static void ReadFile(string path, LogListener log, Action<string> notice, CancellationToken token)
    {
        try
        {
            using var stream = TextFile.OpenUtf8(path);
            if (stream.Head.IndexOf("\"msg\""u8) >= 0 && stream.Head.IndexOf("\"ctx\""u8) >= 0)
            {
                LogFile.Read(stream, log, () => notice(TextFile.NotUtf8(path)), token);
            }
            else if (stream.Head.IndexOf("millis"u8) < 0
                || !ProfileReader.ReadDump(TextFile.ReadAll(stream, path, LargestDumpMegabytes, notice), path, log))
            {
                throw new InputException(
                    $"{path} is neither a JSON log of MongoDB 4.4 or later nor a dump of system.profile. "
                    + "The text logs of older servers aren't read.");
            }
        }
        catch (InvalidDataException)
        {
            throw TextFile.DamagedArchive(path);
        }
    }
}
