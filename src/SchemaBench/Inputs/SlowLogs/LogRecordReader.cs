using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads the records of a mongod or mongos log, in the JSON form of MongoDB 4.4 and later.</summary>
internal sealed class LogRecordReader(Action<LoggedOperation> found)
{
    private const int MostRememberedCharacters = 8_000_000;
    private static readonly JsonReaderOptions Options =
        new() { MaxDepth = ShellReader.MaxDepth, AllowTrailingCommas = true };

    private readonly CommandFingerprint fingerprint = new();
    private readonly Dictionary<string, SlowQuery?> queries = [];
    private readonly Dictionary<string, string> plans = [];
    private int remembered;

    /// <summary>False if the line can't be read.</summary>
    public bool Read(ReadOnlySpan<byte> line)
    {
        // syslog and container runtimes put a prefix before the record.
        var start = line.IndexOf((byte)'{');
        if (start < 0 || line[^1] != '}')
        {
            return false;
        }

        try
        {
            return line.IndexOf("\"Slow query\""u8) < 0
                ? line.IndexOf("\"msg\""u8) >= 0 && IsJson(line[start..])
                : ReadSlow(line[start..]);
        }
        catch (Exception error) when (error is JsonException or ShellSyntaxException or InvalidOperationException)
        {
            return false;
        }
    }

    private static bool IsJson(ReadOnlySpan<byte> record)
    {
        var reader = new Utf8JsonReader(record, Options);
        return reader.Read() && reader.TrySkip() && !reader.Read();
    }

    /// <summary>Plain, or wrapped as <c>{ "$numberLong": "5" }</c>.</summary>
    private static long? Number(ref Utf8JsonReader reader)
    {
        var inner = reader;
        reader.Skip();
        if (inner.TokenType == JsonTokenType.StartObject && inner.Read())
        {
            inner.Read();
        }

        return Utf8Parser.TryParse(inner.ValueSpan, out long number, out _) && number is >= 0 and < 1_000_000_000_000
            ? number
            : null;
    }

    private bool ReadSlow(ReadOnlySpan<byte> record)
    {
        var reader = new Utf8JsonReader(record, Options);
        var connection = default(HashCode);
        LoggedCost? cost = null;
        Range attributes = default;
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (name.SequenceEqual("attr"u8) && reader.TokenType == JsonTokenType.StartObject)
            {
                var from = (int)reader.TokenStartIndex;
                cost = ReadAttributes(ref reader);
                attributes = from..(int)reader.BytesConsumed;
                continue;
            }

            connection.AddBytes(name.SequenceEqual("ctx"u8) ? reader.ValueSpan : []);
            reader.Skip();
        }

        if (cost is null || reader.Read())
        {
            return false;
        }

        found(new LoggedOperation(Query(record[attributes]), connection.ToHashCode(), cost.Value));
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
            else
            {
                if (name.SequenceEqual("ns"u8) || name.SequenceEqual("type"u8))
                {
                    fingerprint.Append(reader.ValueSpan);
                }

                reader.Skip();
            }
        }

        return time <= int.MaxValue ? new LoggedCost(time.Value, keys, docs, returned, plan) : null;
    }

    private string Plan(ref Utf8JsonReader reader)
    {
        var buffer = reader.ValueSpan.Length <= 256 ? stackalloc char[256] : new char[reader.ValueSpan.Length];
        var text = buffer[..reader.CopyString(buffer)];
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
        // Each entry also keeps a parsed example alive, which the constant stands for.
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
