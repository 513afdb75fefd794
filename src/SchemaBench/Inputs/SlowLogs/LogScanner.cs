using System.Buffers;
using System.Text;

namespace SchemaBench.Inputs;

/// <summary>
/// Finds the log records and profiler documents in a text, whatever a tool put around them. It knows no tool's
/// layout: an object that is no entry is searched for entries, and so is a string.
/// </summary>
/// <param name="text">The text.</param>
/// <param name="entries">Gets what is found.</param>
/// <param name="depth">How many strings the text was wrapped in.</param>
/// <param name="outerLine">For a wrapped text, its line in the file.</param>
internal sealed class LogScanner(ByteWindow text, EntryReader entries, int depth = 0, long? outerLine = null)
{
    private const int MostWrappings = 4;
    private const int MostRereads = 64;
    private static readonly string TooLong = $"This entry is longer than the limit of {ByteWindow.Megabytes} MB.";

    private static readonly string CutShort =
        $"This entry is cut short, or nests deeper than the limit of {ShellReader.MaxDepth} levels.";

    private static readonly SearchValues<byte> Marks = SearchValues.Create("{\"'`\\.\r\n"u8);
    private static readonly SearchValues<byte> Punctuation = SearchValues.Create(" \t,[]\u001A"u8);

    /// <summary>Where the outermost object that is being searched ends.</summary>
    private long envelopeEnd;

    /// <summary>Inside an object whose end isn't known, lines without an entry are no fault of their own.</summary>
    private bool isInOpenObject;

    /// <summary>How many bytes were read in search of closing braces that weren't there.</summary>
    private long readInVain;

    private long Line => outerLine ?? text.Line;

    public void Read()
    {
        var parts = depth == 0 ? new SplitLines() : null;
        while (!text.Peek(1).IsEmpty)
        {
            ReadLine(parts);
            text.SkipLineEnd();
        }

        if (parts is { IsEmpty: false })
        {
            ReadJoined(parts);
        }
    }

    private static bool MayHoldEntry(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOf("msg"u8) >= 0 || bytes.IndexOf("millis"u8) >= 0;

    /// <summary>A command that was typed at a shell's prompt.</summary>
    private static bool IsTyped(ReadOnlySpan<byte> line) =>
        line.Length < 2000
        && (line[0] is (byte)'.' or (byte)'|' || (line[0] != '{' && line.Contains((byte)'>')))
        && line.IndexOf("\"msg"u8) < 0
        && PastedText.Split(Encoding.UTF8.GetString(line)) is var splitter
        && !splitter.Pieces().Any()
        && splitter.StrayLines.Count == 0;

    private void ReadLine(SplitLines? parts)
    {
        text.SkipInLine(text.Peek(3).StartsWith(Encoding.UTF8.Preamble) ? 3 : 0);
        var line = text.PeekLine();
        var isWhole = line.Length < ByteWindow.Size;
        if (!isWhole && parts is { IsEmpty: false })
        {
            ReadJoined(parts);
        }

        var (number, seen) = (Line, entries.Seen);
        isInOpenObject &= line is [] or [(byte)' ' or (byte)'\t', ..];
        entries.Field = depth == 0 ? 0 : entries.Field;
        if (isWhole && parts is not null && parts.TryAdd(line, number))
        {
            if (parts.IsComplete)
            {
                ReadJoined(parts);
            }
        }
        else if (!isWhole || !(entries.TryReadLine(line) || IsFiller(line)))
        {
            var mustHoldEntry = depth == 0 && !isInOpenObject;
            ReadUnusual(line, isWhole);
            if (mustHoldEntry && entries.Seen == seen && !(isWhole && isInOpenObject))
            {
                entries.Refuse(number);
            }

            return;
        }

        text.SkipInLine(line.Length);
    }

    /// <summary>Blank, the punctuation around entries, or something typed.</summary>
    private static bool IsFiller(ReadOnlySpan<byte> line) =>
        !line.Trim((byte)'}').ContainsAnyExcept(Punctuation) || IsTyped(line);

    private void ReadUnusual(ReadOnlySpan<byte> line, bool isWhole)
    {
        // A cell of a CSV file has its quotes doubled.
        if (isWhole && line.IndexOf("\"\"msg\"\""u8) >= 0 && line.IndexOf("{\"\""u8) is >= 0 and var start)
        {
            ReadWrapped(Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(line[start..]).Replace("\"\"", "\"")), Line);
            text.SkipInLine(line.Length);
            return;
        }

        while (SkipToMark() is { } mark && (mark is not ('\r' or '\n') || text.Position < envelopeEnd))
        {
            ReadAt(mark);
        }
    }

    private char? SkipToMark()
    {
        while (text.Peek(1) is { IsEmpty: false } rest)
        {
            var next = rest.IndexOfAny(Marks);
            text.SkipInLine(next < 0 ? rest.Length : next);
            if (next >= 0)
            {
                return (char)rest[next];
            }
        }

        return null;
    }

    private void ReadAt(char mark)
    {
        switch (mark)
        {
            case '{':
                ReadObject();
                break;
            case '"' or '\'' or '`':
                ReadString((byte)mark);
                break;
            case '\r' or '\n':
                text.SkipLineEnd();
                break;
            case '.':
                entries.NoteOmission(text.Peek(32));
                text.SkipInLine(1);
                break;
            default:
                text.SkipInLine(text.Peek(2) is [_, (byte)'"' or (byte)'\'' or (byte)'\\', ..] ? 2 : 1);
                break;
        }
    }

    private void ReadObject()
    {
        var outline = Outline.Of(text.Rest);
        while (outline.End == Outline.Ending.OutOfText && text.ReadMore())
        {
            outline = Outline.Of(text.Rest);
        }

        var content = text.Rest[..outline.Length];
        if (outline is { End: Outline.Ending.Closed, Kind: not EntryKind.None })
        {
            entries.Read(content, outline.Kind, Line);
            text.Skip(content.Length);
            return;
        }

        if (outline.End == Outline.Ending.Closed)
        {
            envelopeEnd = Math.Max(envelopeEnd, text.Position + content.Length);
        }
        else
        {
            RefuseOpen(outline);
            readInVain += content.Length;
        }

        // A long line of braces that never close would otherwise be read again for each of them.
        if (readInVain > MostRereads * (text.Position + text.Rest.Length)
            && outline.End != Outline.Ending.Closed
            && !content.Contains((byte)'\n'))
        {
            entries.Refuse(Line, CutShort);
            text.Skip(content.Length);
            return;
        }

        // What looks like its inside may be the entries after it, if it was cut short.
        var isWorthSearching = MayHoldEntry(content) || (outline.End == Outline.Ending.OutOfText && !text.HoldsEnd);
        text.Skip(isWorthSearching ? 1 : content.Length);
    }

    private void RefuseOpen(Outline outline)
    {
        var isTooLong = outline.End == Outline.Ending.OutOfText && !text.HoldsEnd;
        if (outline.Kind != EntryKind.None)
        {
            entries.Refuse(Line, isTooLong ? TooLong : CutShort);
        }
        else if (!isTooLong && !isInOpenObject)
        {
            entries.Refuse(Line);
        }

        isInOpenObject = true;
    }

    private void ReadString(byte quote)
    {
        text.SkipInLine(1);
        var length = QuotedText.Length(text.Rest, quote, out var hasEnded);
        while (!hasEnded && text.ReadMore())
        {
            length = QuotedText.Length(text.Rest, quote, out hasEnded);
        }

        var content = text.Rest[..length];
        if (depth == 0 && text.Rest[length..] is [_, (byte)':', ..] or [_, (byte)' ', (byte)':', ..])
        {
            var name = default(HashCode);
            name.AddBytes(content);
            entries.Field = name.ToHashCode();
        }
        else if (MayHoldEntry(content) && !hasEnded && !text.HoldsEnd)
        {
            entries.Refuse(Line, TooLong);
        }
        else if (MayHoldEntry(content))
        {
            ReadWrapped(QuotedText.Unescape(content), Line);
        }

        text.SkipInLine(length);
        while (!hasEnded && text.ReadMore())
        {
            text.SkipInLine(QuotedText.Length(text.Rest, quote, out hasEnded));
        }

        text.SkipInLine(text.Rest.StartsWith(quote) ? 1 : 0);
    }

    private void ReadJoined(SplitLines parts)
    {
        var (seen, whole) = (entries.Seen, parts.Take());
        ReadWrapped(whole, parts.FirstLine);
        if (entries.Seen == seen && !whole.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            entries.Refuse(parts.FirstLine);
        }
    }

    private void ReadWrapped(byte[] content, long line)
    {
        if (depth < MostWrappings)
        {
            new LogScanner(new ByteWindow(content), entries, depth + 1, line).Read();
        }
    }
}
