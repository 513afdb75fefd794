using System.Text.Json;

namespace SchemaBench.Inputs;

/// <summary>
/// A logged command's tokens without its literal values, made without allocating. Commands with equal fingerprints
/// have the same shape, so only the first of them needs parsing.
/// </summary>
internal sealed class CommandFingerprint
{
    private char[] text = new char[1024];
    private int length;

    public ReadOnlySpan<char> Text => text.AsSpan(0, length);

    public void Clear() => length = 0;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (length + bytes.Length + 1 > text.Length)
        {
            Array.Resize(ref text, 2 * (length + bytes.Length + 1));
        }

        length += System.Text.Encoding.Latin1.GetChars(bytes, text.AsSpan(length));
        text[length++] = '\0';
    }

    /// <summary>Appends the command that the reader is at, and leaves the reader at its end.</summary>
    public void AppendCommand(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            reader.Skip();
            return;
        }

        for (var isFirst = true; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; isFirst = false)
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (isFirst || IsAnyOf(name, " filter query q sort pipeline updates deletes key tailable $truncated "u8))
            {
                // The first field's value is the collection, or else a cursor's id or a statement's filter.
                Append(name);
                AppendValue(ref reader, (isFirst && reader.TokenType == JsonTokenType.String) || KeepsValue(name));
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private static bool KeepsValue(ReadOnlySpan<byte> name) =>
        IsAnyOf(name, " sort $sort key tailable from localField foreignField coll as options "u8);

    /// <summary>A field's path is no literal, and whether a pattern is anchored decides the suggested index.</summary>
    private static ReadOnlySpan<byte> WithoutLiteral(ReadOnlySpan<byte> value) => value switch
    {
        [(byte)'$', ..] => value,
        [(byte)'^', ..] => "^"u8,
        _ => "?"u8,
    };

    private static bool IsAnyOf(ReadOnlySpan<byte> name, ReadOnlySpan<byte> words)
    {
        for (int at; !name.IsEmpty && (at = words.IndexOf(name)) >= 0; words = words[(at + name.Length)..])
        {
            if (at > 0 && words[at - 1] == ' ' && at + name.Length < words.Length && words[at + name.Length] == ' ')
            {
                return true;
            }
        }

        return false;
    }

    private void AppendValue(ref Utf8JsonReader reader, bool keep)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                Append("{"u8);
                while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
                {
                    var name = reader.ValueSpan;
                    Append(name);
                    reader.Read();
                    AppendValue(ref reader, keep || KeepsValue(name));
                }

                Append("}"u8);
                break;

            case JsonTokenType.StartArray:
                Append("["u8);
                var previous = length;
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    // Lists of any length are alike.
                    var start = length;
                    AppendValue(ref reader, keep);
                    if (Text[previous..start].SequenceEqual(Text[start..]))
                    {
                        length = start;
                    }
                    else
                    {
                        previous = start;
                    }
                }

                Append("]"u8);
                break;

            default:
                Append(keep ? reader.ValueSpan : WithoutLiteral(reader.ValueSpan));
                break;
        }
    }
}
