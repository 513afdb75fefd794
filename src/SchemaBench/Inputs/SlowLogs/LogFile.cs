using System.Text;
using System.Text.Unicode;

namespace SchemaBench.Inputs;

/// <summary>Cuts a log into its records: one a line, as the server writes them, or as a tool rewrote them.</summary>
internal sealed class LogFile
{
    /// <summary>The server cuts its own lines at 10 KB by default.</summary>
    private const int LongestRecord = 4 * 1024 * 1024;

    private readonly LogListener log;
    private readonly LogRecordReader records;
    private Action? guessedEncoding;

    private LogFile(LogListener log, Action guessedEncoding) =>
        (this.log, records, this.guessedEncoding) = (log, new LogRecordReader(log.Found), guessedEncoding);

    /// <param name="stream">The log.</param>
    /// <param name="log">Gets what is in it.</param>
    /// <param name="guessedEncoding">Called once if some records aren't UTF-8, and are read as Windows-1252.</param>
    /// <param name="token">Ctrl-C.</param>
    public static void Read(PeekStream stream, LogListener log, Action guessedEncoding, CancellationToken token)
    {
        var file = new LogFile(log, guessedEncoding);
        if (HasOneRecordALine(stream.Head))
        {
            file.ReadLines(stream, token);
        }
        else
        {
            file.ReadByBrackets(stream, token);
        }
    }

    /// <summary>False for a JSON array, for pretty-printed records, and where lines end in CR alone.</summary>
    private static bool HasOneRecordALine(ReadOnlySpan<byte> head)
    {
        var text = Encoding.UTF8.GetString(head).TrimStart('\uFEFF').TrimStart();
        var isArray = text is ['[', .. var items] && items.TrimStart() is ['{', ..];
        var first = Array.Find(text.Split('\n'), line => line.Contains("\"msg\""))?.TrimEnd() ?? "";
        return !isArray && first.Contains("\"ctx\"") && !first.Contains('\r');
    }

    private void ReadLines(Stream stream, CancellationToken token)
    {
        var buffer = new byte[LongestRecord];
        var (filled, number, skipping, ended) = (0, 0L, false, false);
        while (!ended)
        {
            token.ThrowIfCancellationRequested();
            filled += stream.ReadAtLeast(buffer.AsSpan(filled), buffer.Length - filled, throwOnEndOfStream: false);
            ended = filled < buffer.Length;
            var rest = buffer.AsSpan(0, filled);
            while (!rest.IsEmpty)
            {
                var end = rest.IndexOf((byte)'\n');
                if (end < 0 && !ended)
                {
                    break;
                }

                var raw = end < 0 ? rest : rest[..end];
                var line = raw[Ascii.Trim(raw)].TrimEnd((byte)',');
                rest = end < 0 ? [] : rest[(end + 1)..];
                number++;
                if (skipping || !(line.IsEmpty || TryRead(line)))
                {
                    log.Unreadable(number);
                }

                skipping = false;
            }

            skipping |= rest.Length == buffer.Length;
            filled = skipping ? 0 : rest.Length;
            rest[..filled].CopyTo(buffer);
        }
    }

    private void ReadByBrackets(PeekStream stream, CancellationToken token)
    {
        // Latin-1 passes each byte through as it is, so that a record's encoding is judged as a line's would be.
        stream.ReadExactly(new byte[stream.Head.StartsWith(Encoding.UTF8.Preamble) ? 3 : 0]);
        using var reader = new StreamReader(stream, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        var splitter = new DocumentSplitter(reader, LongestRecord);
        foreach (var piece in splitter.Pieces())
        {
            token.ThrowIfCancellationRequested();
            if (piece.Problem is not null || !TryRead(Encoding.Latin1.GetBytes(piece.Text)))
            {
                log.Unreadable(piece.Line);
            }
        }

        splitter.StrayLines.ForEach(line => log.Unreadable(line));
    }

    private bool TryRead(ReadOnlySpan<byte> record)
    {
        if (Utf8.IsValid(record))
        {
            return records.Read(record);
        }

        guessedEncoding?.Invoke();
        guessedEncoding = null;
        return records.Read(Encoding.UTF8.GetBytes(TextFile.Windows1252.GetString(record)));
    }
}
