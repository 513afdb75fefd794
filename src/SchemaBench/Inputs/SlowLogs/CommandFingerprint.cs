using System.Text.Json;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>
/// A logged command's tokens without its literal values, made without allocating. Commands with equal fingerprints
/// give the same <see cref="SlowQuery"/>, so only the first of them needs parsing.
/// </summary>
internal sealed class CommandFingerprint
{
    private static readonly NameSet Commands = new([.. LoggedCommand.Names, "getMore", "$truncated"]);
    private static readonly NameSet Filters = new("filter", "query", "q", "$match");
    private static readonly NameSet Lists = new("pipeline", "updates", "deletes");
    private static readonly NameSet PatternTexts = new("pattern", "$regex");
    private static readonly NameSet PatternOptions = new("options", "$options");

    /// <summary>The parts of a command that hold no literal.</summary>
    private static readonly NameSet Settings =
        new("sort", "key", "tailable", "collation", "hint", "nsInfo", "$query");

    /// <summary>The same in a stage.</summary>
    private static readonly NameSet StageSettings =
        new("$sort", "from", "localField", "foreignField", "connectFromField", "connectToField", "coll", "as");

    private char[] text = new char[1024];
    private int length;

    /// <summary>Where in a command a value is, which decides what of it is a literal.</summary>
    private enum Place
    {
        Stage,
        List,
        Filter,
        Pattern,
        Setting,
    }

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

    /// <summary>Appends the value that the reader is at with its literals, and leaves the reader at its end.</summary>
    public void AppendWhole(ref Utf8JsonReader reader) => AppendValue(ref reader, Place.Setting);

    /// <summary>Appends the command that the reader is at, and leaves the reader at its end.</summary>
    public void AppendCommand(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            reader.Skip();
            return;
        }

        Append("{"u8);
        for (var isFirst = true; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; isFirst = false)
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (Filters.Contains(name) || Lists.Contains(name) || Settings.Contains(name))
            {
                Append(name);
                AppendValue(ref reader, PlaceOf(name, Place.Stage, reader.TokenType));
                continue;
            }

            // A command's value is its collection, or else a number, which may be in a wrapper.
            if (isFirst || Commands.Contains(name))
            {
                var isName = reader.TokenType == JsonTokenType.String && name is not [(byte)'$', ..];
                Append(name);
                Append([(byte)reader.TokenType]);
                AppendValue(ref reader, isName ? Place.Setting : Place.Filter);
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private static Place PlaceOf(ReadOnlySpan<byte> name, Place parent, JsonTokenType value) => parent switch
    {
        Place.Setting => Place.Setting,
        _ when PatternTexts.Contains(name) => Place.Pattern,
        _ when PatternOptions.Contains(name) => Place.Setting,
        Place.Filter or Place.Pattern => name.SequenceEqual("$expr"u8) ? Place.Stage : Place.Filter,
        _ when Filters.Contains(name) => Place.Filter,
        _ when Lists.Contains(name) => Place.List,
        _ when Settings.Contains(name) || StageSettings.Contains(name) => Place.Setting,
        _ => value == JsonTokenType.String && name.SequenceEqual("$unionWith"u8) ? Place.Setting : Place.Stage,
    };

    /// <summary>All that matters of a pattern is whether it starts with fixed text, and by which anchor.</summary>
    private static ReadOnlySpan<byte> KindOfPattern(ref Utf8JsonReader reader)
    {
        var buffer = reader.ValueSpan.Length <= 256 ? stackalloc char[256] : new char[reader.ValueSpan.Length];
        var pattern = buffer[..reader.CopyString(buffer)];
        return !Patterns.HasPrefix(pattern, "") ? "/"u8 : pattern[0] == '^' ? "/^"u8 : "/A"u8;
    }

    private void AppendValue(ref Utf8JsonReader reader, Place place)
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
                    AppendValue(ref reader, PlaceOf(name, place, reader.TokenType));
                }

                Append("}"u8);
                break;

            case JsonTokenType.StartArray:
                AppendItems(ref reader, place);
                break;

            case JsonTokenType.String when place == Place.Pattern:
                Append(reader.ValueSpan is [(byte)'$', ..] ? reader.ValueSpan : KindOfPattern(ref reader));
                break;

            default:
                // A field's path is no literal.
                Append(place == Place.Setting || reader.ValueSpan is [(byte)'$', ..] ? reader.ValueSpan : "?"u8);
                break;
        }
    }

    /// <summary>Lists of values are alike at any length. Lists of stages aren't.</summary>
    private void AppendItems(ref Utf8JsonReader reader, Place place)
    {
        Append("["u8);
        var previous = length;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            var start = length;
            AppendValue(ref reader, place);
            if (place is not (Place.List or Place.Setting) && Text[previous..start].SequenceEqual(Text[start..]))
            {
                length = start;
            }
            else
            {
                previous = start;
            }
        }

        Append("]"u8);
    }
}
