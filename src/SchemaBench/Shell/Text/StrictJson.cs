using System.Text;
using System.Text.Json;
using MongoDB.Bson;

namespace SchemaBench;

/// <summary>
/// Reads valid JSON to the same values as <see cref="ShellReader"/>, without the time and memory of a syntax tree.
/// </summary>
internal static class StrictJson
{
    /// <summary>Null if anything is amiss. <see cref="ShellReader"/> then reads the text, or says what.</summary>
    public static BsonValue? Read(string text, ShellDialect dialect)
    {
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text), new() { MaxDepth = ShellReader.MaxDepth });
        try
        {
            reader.Read();
            return Value(ref reader, dialect);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    private static BsonValue Value(ref Utf8JsonReader reader, ShellDialect dialect) => reader.TokenType switch
    {
        JsonTokenType.StartObject =>
            ExtendedJson.Unwrap(Document(ref reader, dialect), dialect) ?? throw new JsonException(),
        JsonTokenType.StartArray => Array(ref reader, dialect),
        JsonTokenType.String => reader.GetString(),
        JsonTokenType.Number when reader.TryGetInt32(out var small) => small,
        JsonTokenType.Number when reader.TryGetInt64(out var large) => large,
        JsonTokenType.Number => new BsonDouble(reader.GetDouble()),
        JsonTokenType.Null => BsonNull.Value,
        _ => reader.GetBoolean(),
    };

    private static BsonDocument Document(ref Utf8JsonReader reader, ShellDialect dialect)
    {
        var document = new BsonDocument();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var name = reader.GetString()!;
            reader.Read();
            document[name] = name.Contains('\0') ? throw new JsonException() : Value(ref reader, dialect);
        }

        return document;
    }

    private static BsonArray Array(ref Utf8JsonReader reader, ShellDialect dialect)
    {
        var array = new BsonArray();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            array.Add(Value(ref reader, dialect));
        }

        return array;
    }
}
