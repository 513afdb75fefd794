namespace SchemaBench.Inputs;

/// <summary>The next few megabytes of a text. A log is read through it, so no line can fill the memory.</summary>
internal sealed class ByteWindow
{
    /// <summary>The longest record. The server cuts its own at 10 KB by default.</summary>
    public const int Megabytes = 4;

    public const int Size = Megabytes * 1024 * 1024;

    private readonly byte[] buffer;
    private readonly CancellationToken token;
    private Stream? stream;
    private int start;
    private int end;

    public ByteWindow(Stream stream, CancellationToken token) =>
        (buffer, this.stream, this.token) = (new byte[Size], stream, token);

    /// <summary>On a text that is whole already.</summary>
    public ByteWindow(byte[] text) => (buffer, end) = (text, text.Length);

    public ReadOnlySpan<byte> Rest => buffer.AsSpan(start..end);

    /// <summary>Whether <see cref="Rest"/> is all that is left.</summary>
    public bool HoldsEnd => stream is null;

    /// <summary>How many bytes lie before <see cref="Rest"/>.</summary>
    public long Position { get; private set; }

    /// <summary>Of the first byte of <see cref="Rest"/>, counting from 1.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>False if the text has ended, or the window is full.</summary>
    public bool ReadMore()
    {
        var kept = end - start;
        if (stream is null || kept == buffer.Length)
        {
            return false;
        }

        token.ThrowIfCancellationRequested();
        Rest.CopyTo(buffer);
        (start, end) = (0, kept + stream.ReadAtLeast(buffer.AsSpan(kept), Size - kept, throwOnEndOfStream: false));
        stream = end < Size ? null : stream;
        return end > kept;
    }

    /// <summary>At least so many of the next bytes, if there are as many.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            ReadMore();
        }

        return Rest;
    }

    /// <summary>The rest of the line, or as much of it as fits.</summary>
    public ReadOnlySpan<byte> PeekLine()
    {
        int length;
        while ((length = Rest.IndexOfAny("\r\n"u8)) < 0 && ReadMore())
        {
        }

        return length < 0 ? Rest : Rest[..length];
    }

    public void Skip(int count)
    {
        Line += Rest[..count].Count((byte)'\n');
        SkipInLine(count);
    }

    public void SkipInLine(int count) => (start, Position) = (start + count, Position + count);

    /// <summary>Passes LF, CR or both.</summary>
    public void SkipLineEnd()
    {
        SkipInLine(Peek(2) switch
        {
            [(byte)'\r', (byte)'\n', ..] => 2,
            [(byte)'\r' or (byte)'\n', ..] => 1,
            _ => 0,
        });
        Line++;
    }
}
