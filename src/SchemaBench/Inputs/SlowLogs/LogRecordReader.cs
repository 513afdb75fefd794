using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.Json;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads the records of a mongod or mongos log, in the JSON form of MongoDB 4.4 and later.</summary>
internal sealed class LogRecordReader
{
    private const int MostRememberedCharacters = 8_000_000;
    private static readonly JsonReaderOptions Options =
        new() { MaxDepth = ShellReader.MaxDepth, AllowTrailingCommas = true };

    /// <summary>The attributes beside the command that say what was asked.</summary>
    private static readonly NameSet Subject = new("ns", "type", "collectionType", "resolvedViews", "nShards");

    private readonly CommandFingerprint fingerprint = new();
    private readonly Dictionary<string, SlowQuery?> queries = [];
    private readonly Dictionary<string, string> plans = [];
    private int remembered;

    /// <summary>False unless the text is one record in JSON.</summary>
    /// <param name="record">The text.</param>
    /// <param name="operation">Null if the record is about something else than a slow operation.</param>
    public bool TryRead(ReadOnlySpan<byte> record, out LoggedOperation? operation)
    {
        operation = null;
        try
        {
            return Read(record, ref operation);
        }
        catch (Exception error) when (error is JsonException or ShellSyntaxException or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>For a record that <see cref="TryRead"/> has taken.</summary>
    public static LogEntry EntryOf(LoggedOperation? operation, ReadOnlySpan<byte> record)
    {
        try
        {
            var attributes = record.IndexOf("\"originatingCommand\""u8) < 0 ? [] : Field(record, "attr"u8);
            var cursor = default(HashCode);
            cursor.AddBytes(Field(attributes, "cursorid"u8));
            return new(
                operation,
                Field(record, "t"u8) is { IsEmpty: false } time ? Time(time) : null,
                Field(attributes, "originatingCommand"u8).IsEmpty ? null : cursor.ToHashCode());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return new(operation, null, null);
        }
    }

    /// <summary>The text of a field's value; empty if there is no such field.</summary>
    private static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> json, ReadOnlySpan<byte> name)
    {
        var reader = new Utf8JsonReader(json.IsEmpty ? "{}"u8 : json, Options);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var isWanted = reader.ValueSpan.SequenceEqual(name);
            reader.Read();
            var from = (int)reader.TokenStartIndex;
            reader.Skip();
            if (isWanted)
            {
                return json[from..(int)reader.BytesConsumed];
            }
        }

        return [];
    }

    /// <summary>Moves to the value inside wrappers such as <c>{ "$numberLong": "5" }</c>.</summary>
    private static void Unwrap(ref Utf8JsonReader reader)
    {
        while (reader.TokenType == JsonTokenType.StartObject && reader.Read())
        {
            reader.Read();
        }
    }

    /// <summary>Collectors that keep all numbers as doubles may write 1200 as 1.2e3.</summary>
    private static long? Number(ref Utf8JsonReader reader)
    {
        var digits = reader.ValueSpan;
        if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            var inner = reader;
            reader.Skip();
            Unwrap(ref inner);
            digits = inner.ValueSpan;
        }

        if (!Utf8Parser.TryParse(digits, out long number, out var used) || used < digits.Length)
        {
            number = Utf8Parser.TryParse(digits, out double real, out used) && used == digits.Length ? (long)real : -1;
        }

        return number is >= 0 and < LoggedCost.TooMany ? number : null;
    }

    private static long? Time(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, Options);
        reader.Read();
        Unwrap(ref reader);
        return reader.TokenType == JsonTokenType.String && reader.TryGetDateTimeOffset(out var time)
            ? time.ToUnixTimeMilliseconds()
            : long.TryParse(reader.ValueSpan, CultureInfo.InvariantCulture, out var milliseconds) ? milliseconds : null;
    }

    private bool Read(ReadOnlySpan<byte> record, ref LoggedOperation? operation)
    {
        var reader = new Utf8JsonReader(record, Options);
        var mayBeSlow = record.IndexOf("Slow query"u8) >= 0;
        var connection = default(HashCode);
        var (hasContext, isSlow, cost) = (false, (bool?)null, (LoggedCost?)null);
        Range attributes = default, time = default;
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan;
            reader.Read();
            var from = (int)reader.TokenStartIndex;
            if (mayBeSlow && name.SequenceEqual("attr"u8) && reader.TokenType == JsonTokenType.StartObject)
            {
                (hasContext, cost) = (true, ReadAttributes(ref reader));
                attributes = from..(int)reader.BytesConsumed;
                continue;
            }

            if (name.SequenceEqual("ctx"u8))
            {
                hasContext = true;
                connection.AddBytes(reader.ValueSpan);
            }
            else if (name.SequenceEqual("msg"u8))
            {
                isSlow = reader.ValueSpan.SequenceEqual("Slow query"u8);
            }

            reader.Skip();
            time = name.SequenceEqual("t"u8) ? from..(int)reader.BytesConsumed : time;
        }

        if (!hasContext || isSlow is null || (isSlow.Value && cost is null) || reader.Read())
        {
            return false;
        }

        if (isSlow.Value)
        {
            var query = Query(record[attributes]);
            var end = query?.Role is null or SlowQuery.Part.Whole || record[time].IsEmpty ? null : Time(record[time]);
            operation = new LoggedOperation(query, connection.ToHashCode(), cost!.Value, end);
        }

        return true;
    }

    private LoggedCost? ReadAttributes(ref Utf8JsonReader reader)
    {
        long? time = null, keys = null, docs = null, returned = null;
        string? plan = null;
        fingerprint.Clear();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (name.SequenceEqual("command"u8) || name.SequenceEqual("originatingCommand"u8))
            {
                fingerprint.Append(name[..1]);
                fingerprint.AppendCommand(ref reader);
            }
            else if (name.SequenceEqual("durationMillis"u8))
            {
                time = Number(ref reader);
            }
            else if (name.SequenceEqual("keysExamined"u8))
            {
                keys = Number(ref reader);
            }
            else if (name.SequenceEqual("docsExamined"u8))
            {
                docs = Number(ref reader);
            }
            else if (name.SequenceEqual("nreturned"u8)
                || name.SequenceEqual("nMatched"u8)
                || name.SequenceEqual("ndeleted"u8))
            {
                returned = Number(ref reader) ?? returned;
            }
            else if (name.SequenceEqual("planSummary"u8) && reader.TokenType == JsonTokenType.String)
            {
                plan = Plan(ref reader);
            }
            else if (Subject.Contains(name))
            {
                fingerprint.Append(name);
                fingerprint.AppendWhole(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }

        return time <= int.MaxValue ? new LoggedCost(time.Value, keys, docs, returned, plan) : null;
    }

    private string Plan(ref Utf8JsonReader reader)
    {
        var buffer = reader.ValueSpan.Length <= 256 ? stackalloc char[256] : new char[reader.ValueSpan.Length];
        var text = buffer[..Math.Min(reader.CopyString(buffer), LoggedCost.LongestPlan)];
        if (!plans.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var plan))
        {
            plan = Remember(text);
            plans[plan] = plan;
        }

        return plan;
    }

    private SlowQuery? Query(ReadOnlySpan<byte> attributes)
    {
        if (!queries.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(fingerprint.Text, out var query))
        {
            var entry = ShellReader.ReadValue(Encoding.UTF8.GetString(attributes), ShellDialect.Output);
            query = SlowQuery.Of(entry as BsonDocument ?? []);
            queries[Remember(fingerprint.Text)] = query;
        }

        return query;
    }

    private string Remember(ReadOnlySpan<char> text)
    {
        // Each entry also keeps a shape and an index alive, which the constant stands for.
        remembered += text.Length + 1000;
        if (remembered > MostRememberedCharacters)
        {
            remembered = 0;
            queries.Clear();
            plans.Clear();
        }

        return text.ToString();
    }
}
