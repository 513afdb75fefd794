using System.Buffers;

namespace SchemaBench.Inputs;

/// <summary>What a pair of braces holds, by the names of its own fields.</summary>
internal enum EntryKind
{
    /// <summary>Something else, such as what a log collector puts around records.</summary>
    None,
    LogRecord,
    ProfilerDocument,
}

/// <summary>Where an object in JSON or shell syntax ends and what it is, found without parsing its values.</summary>
/// <param name="Length">To its closing brace, or as far as it was followed.</param>
/// <param name="End">Why it ends there.</param>
/// <param name="Kind">What it holds.</param>
internal readonly record struct Outline(int Length, Outline.Ending End, EntryKind Kind)
{
    private static readonly SearchValues<byte> Marks = SearchValues.Create("{}\"'`/:\r\n"u8);
    private static readonly SearchValues<byte> BeforeName = SearchValues.Create("{,\"' \t\r\n"u8);

    internal enum Ending
    {
        Closed,
        Broken,
        OutOfText,
    }

    [Flags]
    private enum Fields
    {
        None = 0,
        Message = 1,
        Context = 2,
        Namespace = 4,
        Operation = 8,
    }

    /// <summary>Of the object that the text starts with.</summary>
    public static Outline Of(ReadOnlySpan<byte> text)
    {
        var (at, depth, fields, isFirstLine) = (1, 1, Fields.None, true);
        for (int next; (next = text[at..].IndexOfAny(Marks)) >= 0;)
        {
            var before = text[..(at + next)];
            var mark = text[at + next];
            at += next + 1;
            switch ((char)mark)
            {
                case '{' when ++depth > ShellReader.MaxDepth:
                    return new(at, Ending.Broken, KindOf(fields));
                case '}' when --depth == 0:
                    return new(at, Ending.Closed, KindOf(fields));
                case ':' when depth == 1:
                    fields |= FieldEndingAt(before);
                    break;
                case '"' or '\'' or '`':
                case '/' when LastOf(before) is ':' or '[' or ',' or '(':
                    at += QuotedText.Length(text[at..], mark, out _);
                    at += text[at..].StartsWith(mark) ? 1 : 0;
                    break;
                case '\r' or '\n' when isFirstLine:
                    if (KindOf(fields) == EntryKind.LogRecord || !GoesOn(before, text[at..]))
                    {
                        return new(at - 1, Ending.Broken, KindOf(fields));
                    }

                    isFirstLine = false;
                    break;
            }
        }

        // Where a tool sorted the fields, a record's long "attr" comes before its "msg".
        return new(text.Length, Ending.OutOfText, KindOf(fields | Fields.Message));
    }

    /// <summary>In a file of one object a line, a line that was cut short must not swallow the next.</summary>
    private static bool GoesOn(ReadOnlySpan<byte> line, ReadOnlySpan<byte> rest) =>
        LastOf(line) is '{' or '[' or ',' or ':' || rest.TrimStart(" \t\r\n"u8) is [] or [(byte)',' or (byte)'}', ..];

    private static char LastOf(ReadOnlySpan<byte> text) => (char)text.TrimEnd(" \t\r\n"u8)[^1];

    private static Fields FieldEndingAt(ReadOnlySpan<byte> text)
    {
        text = text.TrimEnd(" \t"u8);
        text = text[^1] is (byte)'"' or (byte)'\'' ? text[..^1] : text;
        var tail = text[Math.Max(0, text.Length - 8)..];
        var name = tail[(tail.LastIndexOfAny(BeforeName) + 1)..];
        return name.SequenceEqual("msg"u8) ? Fields.Message
            : name.SequenceEqual("ctx"u8) || name.SequenceEqual("attr"u8) ? Fields.Context
            : name.SequenceEqual("ns"u8) ? Fields.Namespace
            : name.SequenceEqual("op"u8) || name.SequenceEqual("millis"u8) ? Fields.Operation
            : Fields.None;
    }

    private static EntryKind KindOf(Fields fields) =>
        fields.HasFlag(Fields.Message | Fields.Context) ? EntryKind.LogRecord
        : fields.HasFlag(Fields.Namespace | Fields.Operation) ? EntryKind.ProfilerDocument
        : EntryKind.None;
}
