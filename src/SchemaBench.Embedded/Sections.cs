using System.Globalization;

namespace SchemaBench.Embedded;

/// <summary>Turns an OP_MSG's sections into the one document that the engine takes, without decoding them.</summary>
internal static class Sections
{
    private const byte Body = 0;
    private const byte Sequence = 1;

    /// <summary>Writes the body less <c>$db</c>, with each sequence as an array, and returns the database.</summary>
    public static ReadOnlySpan<byte> Fold(ReadOnlySpan<byte> sections, MemoryStream command)
    {
        command.SetLength(0);
        command.Write(stackalloc byte[4]);
        ReadOnlySpan<byte> database = default;

        // The command's name must come first, wherever the body is among the sections.
        foreach (var kind in (ReadOnlySpan<byte>)[Body, Sequence])
        {
            for (var rest = sections; !rest.IsEmpty;)
            {
                var section = RawBson.Sized(rest[1..]);
                if (rest[0] > Sequence)
                {
                    throw new InvalidDataException("Unknown section kind.");
                }

                if (rest[0] == kind && kind == Body)
                {
                    database = CopyBody(section, command);
                }
                else if (rest[0] == kind)
                {
                    CopySequence(section[4..], command);
                }

                rest = rest[(1 + section.Length)..];
            }
        }

        command.WriteByte(0);
        RawBson.PatchLength(command, 0);
        if (database.IsEmpty || !System.Text.Unicode.Utf8.IsValid(database))
        {
            throw new InvalidDataException("The message names no database.");
        }

        return database;
    }

    private static ReadOnlySpan<byte> CopyBody(ReadOnlySpan<byte> body, MemoryStream command)
    {
        ReadOnlySpan<byte> database = default;
        for (var rest = body[4..^1]; !rest.IsEmpty;)
        {
            var element = RawBson.Element(rest);
            if (element.StartsWith("\u0002$db\0"u8))
            {
                database = element[9..^1];
            }
            else
            {
                command.Write(element);
            }

            rest = rest[element.Length..];
        }

        return database;
    }

    private static void CopySequence(ReadOnlySpan<byte> sequence, MemoryStream command)
    {
        var name = RawBson.CString(sequence);
        command.WriteByte(0x04);
        command.Write(name);
        var start = (int)command.Length;
        Span<byte> key = stackalloc byte[12];
        command.Write(key[..4]);
        var index = 0;
        for (var rest = sequence[name.Length..]; !rest.IsEmpty; index++)
        {
            var document = RawBson.Sized(rest);
            index.TryFormat(key, out var digits, provider: CultureInfo.InvariantCulture);
            command.WriteByte(0x03);
            command.Write(key[..digits]);
            command.WriteByte(0);
            command.Write(document);
            rest = rest[document.Length..];
        }

        command.WriteByte(0);
        RawBson.PatchLength(command, start);
    }
}
