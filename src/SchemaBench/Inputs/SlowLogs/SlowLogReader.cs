using System.Text;
using System.Text.RegularExpressions;

namespace SchemaBench.Inputs;

/// <summary>Reads a log or a dump of <c>system.profile</c>, or says why the file is neither.</summary>
internal static partial class SlowLogReader
{
    /// <summary>A profiler's documents are each parsed whole, which takes far longer than a log's records.</summary>
    private const int LargestDumpMegabytes = 256;

    /// <param name="path">The file.</param>
    /// <param name="log">Gets what is in it.</param>
    /// <param name="notice">Told of a guessed encoding, and of entries that the file lacks.</param>
    /// <param name="token">Ctrl-C.</param>
    public static void ReadFile(string path, LogListener log, Action<string> notice, CancellationToken token)
    {
        try
        {
            using var stream = TextFile.OpenUtf8(path);
            Read(stream, path, log, notice, token);
        }
        catch (InvalidDataException)
        {
            throw TextFile.DamagedArchive(path);
        }
    }

    /// <summary>The same, from a stream of <see cref="TextFile.OpenUtf8"/>.</summary>
    public static void Read(
        PeekStream stream, string path, LogListener log, Action<string> notice, CancellationToken token)
    {
        if (Container(stream.Head) is { } container)
        {
            throw new InputException($"{path} is {container}");
        }

        var size = File.Exists(path) ? new FileInfo(path).Length : 0;
        void CheckDumpSize(long read)
        {
            if (Math.Max(size, read) > LargestDumpMegabytes * 1024L * 1024)
            {
                throw new InputException(
                    $"{path} is larger than the limit of {LargestDumpMegabytes} MB for a dump of system.profile. "
                    + "Export a part of it, or read it in place with --uri and --database.");
            }
        }

        if (ProfileReader.IsBson(stream.Head))
        {
            ProfileReader.ReadBson(stream, path, log, CheckDumpSize, token);
            return;
        }

        var text = new ByteWindow(stream, token);
        var entries = new EntryReader(path, log, notice, () => CheckDumpSize(text.Position));
        new LogScanner(text, entries).Read();
        if (!entries.HasReadAny)
        {
            throw new InputException(
                entries.FirstProblem is { } problem
                    ? $"{problem} No other entry can be read either. Copy or export the file again, whole."
                    : $"{path} {WhatElse(stream.Head)}");
        }
    }

    private static string? Container(ReadOnlySpan<byte> head) => head switch
    {
        [0x6D, 0xE2, 0x99, 0x81, ..] =>
            "from mongodump --archive. Dump system.profile without --archive, and name its .bson file.",
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip file. Unpack it, and name the log inside.",
        [0x28, 0xB5, 0x2F, 0xFD, ..]
            or [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..]
            or [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', ..] =>
            "compressed, but not by gzip. Unpack it first, or pipe it in and give - as the file.",
        _ => null,
    };

    private static string WhatElse(ReadOnlySpan<byte> head) => Encoding.UTF8.GetString(head).Trim('\uFEFF') switch
    {
        var text when string.IsNullOrWhiteSpace(text) => "is empty. Check the command that wrote it.",
        var text when OldLogLine().IsMatch(text) =>
            "is a text log, and only the JSON logs of MongoDB 4.4 or later are read. "
            + "On an older server, turn the profiler on and export system.profile.",
        _ => "is neither a JSON log of MongoDB 4.4 or later nor a dump of system.profile: no line of it can be read. "
            + "Name the server's log, or a file from mongoexport or mongodump.",
    };

    [GeneratedRegex(@"\[(conn[0-9]+|initandlisten)\] ", RegexOptions.NonBacktracking)]
    private static partial Regex OldLogLine();
}
