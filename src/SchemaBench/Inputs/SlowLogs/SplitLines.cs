using System.Buffers;

namespace SchemaBench.Inputs;

/// <summary>Joins the parts into which Docker and Kubernetes' runtimes cut a line of more than 8 or 16 KB.</summary>
internal sealed class SplitLines
{
    private const int ShortestPart = 8192;
    private readonly ArrayBufferWriter<byte> parts = new();

    /// <summary>The number of the line that held the first part.</summary>
    public long FirstLine { get; private set; }

    public bool IsEmpty => parts.WrittenCount == 0;

    /// <summary>Whether the last part is in, or there is no room for more.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>False if the line is no part of a longer one.</summary>
    public bool TryAdd(ReadOnlySpan<byte> line, long number) => TryAddDocker(line, number) || TryAddCri(line, number);

    public byte[] Take()
    {
        var whole = parts.WrittenSpan.ToArray();
        parts.ResetWrittenCount();
        IsComplete = false;
        return whole;
    }

    /// <summary><c>{"log":"TEXT","stream":…</c>, where only the last part ends with a line break.</summary>
    private bool TryAddDocker(ReadOnlySpan<byte> line, long number)
    {
        var opening = "{\"log\":\""u8;
        if (!line.StartsWith(opening))
        {
            return false;
        }

        var rest = line[opening.Length..];
        var content = rest[..QuotedText.Length(rest, (byte)'"', out _)];
        if (!rest[content.Length..].StartsWith("\",\"stream\":"u8))
        {
            return false;
        }

        // Some collectors keep this form and drop the line breaks.
        var text = QuotedText.Unescape(content);
        Add(text, text is [.., (byte)'\n'] or ([.., (byte)'}'] and { Length: < ShortestPart }), number);
        return true;
    }

    /// <summary><c>TIME stdout P TEXT</c>, and <c>F</c> in the place of <c>P</c> for the last part.</summary>
    private bool TryAddCri(ReadOnlySpan<byte> line, long number)
    {
        if (line is not [>= (byte)'0' and <= (byte)'9', ..])
        {
            return false;
        }

        var rest = line[(line.IndexOf((byte)' ') + 1)..];
        var isLast = !IsEmpty && rest.StartsWith("stdout F"u8);
        if (!isLast && !rest.StartsWith("stdout P "u8))
        {
            return false;
        }

        Add(rest[Math.Min(rest.Length, "stdout P ".Length)..], isLast, number);
        return true;
    }

    private void Add(ReadOnlySpan<byte> part, bool isLast, long number)
    {
        FirstLine = IsEmpty ? number : FirstLine;
        parts.Write(part);
        IsComplete = isLast || parts.WrittenCount >= ByteWindow.Size;
    }
}
