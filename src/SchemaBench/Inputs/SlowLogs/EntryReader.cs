using System.Text;
using System.Text.Unicode;
using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads the entries that a <see cref="LogScanner"/> finds in one file, and keeps count of them.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="log">Gets what is in it.</param>
/// <param name="notice">Told once of each thing that the user should know.</param>
/// <param name="foundProfile">Called before each profiler document is read.</param>
internal sealed class EntryReader(string path, LogListener log, Action<string> notice, Action foundProfile)
{
    private readonly LogRecordReader records = new();
    private readonly HashSet<string> told = [];
    private (LoggedOperation Operation, int Field) last;

    /// <summary>How many entries were met, readable or not.</summary>
    public long Seen { get; private set; }

    public bool HasReadAny { get; private set; }

    /// <summary>What is wrong with the first entry that couldn't be read, and where it is.</summary>
    public string? FirstProblem { get; private set; }

    /// <summary>The hash of the name of the field that the next entry is wrapped in, or 0.</summary>
    public int Field { get; set; }

    /// <summary>An entry that has been read before, as text or as BSON. Empty if that fails after all.</summary>
    public static BsonDocument Parse(byte[] entry)
    {
        if (ProfileReader.IsBson(entry))
        {
            return BsonSerializer.Deserialize<BsonDocument>(entry);
        }

        try
        {
            var text = Encoding.UTF8.GetString(entry);
            return StrictJson.Read(text, ShellDialect.Output) as BsonDocument ?? ParseText(text);
        }
        catch (ShellSyntaxException)
        {
            return [];
        }
    }

    /// <summary>The quick way, for a line that is a record as the server wrote it, perhaps behind a prefix.</summary>
    public bool TryReadLine(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd(" \t,"u8);
        var start = line.StartsWith("{\""u8) ? 0 : line.IndexOf("{\"t\":"u8);
        return start >= 0
            && line[^1] == '}'
            && line.IndexOf("\"msg\""u8) >= 0
            && TryReadJson(AsUtf8(line[start..]));
    }

    public void Read(ReadOnlySpan<byte> entry, EntryKind kind, long line)
    {
        entry = AsUtf8(entry);
        if (kind == EntryKind.ProfilerDocument)
        {
            foundProfile();
        }
        else if (TryReadJson(entry))
        {
            return;
        }

        try
        {
            var document = ParseText(Encoding.UTF8.GetString(entry));
            var isRecord = kind == EntryKind.LogRecord;
            if (isRecord && document.Text("msg") != "Slow query")
            {
                Accept(null);
                log.Seen?.Invoke(LogEntry.Of(null, document), entry);
            }
            else if ((isRecord ? LoggedOperation.Logged(document) : LoggedOperation.Profiled(document)) is { } found)
            {
                if (Accept(found))
                {
                    log.Seen?.Invoke(LogEntry.Of(found, document), entry);
                }
            }
            else
            {
                Refuse(line, "This entry doesn't say what took how long.");
            }
        }
        catch (ShellSyntaxException error)
        {
            Refuse(line, error.Message);
        }
    }

    public void Refuse(long line, string? problem = null)
    {
        Seen++;
        FirstProblem ??= problem is null ? null : $"{path}:{line}: {problem}";
        log.Unreadable(line);
    }

    /// <summary>mongosh prints the first 100 items of an array, and then <c>... 924 more items</c>.</summary>
    public void NoteOmission(ReadOnlySpan<byte> text)
    {
        if (text.StartsWith("... "u8) && text[4..].TrimStart("0123456789"u8).StartsWith(" more item"u8))
        {
            Tell($"mongosh left entries out of {path}. To get them all, print the reply with EJSON.stringify().");
        }
    }

    private static BsonDocument ParseText(string text)
    {
        try
        {
            return ShellReader.ReadValue(text, ShellDialect.Output) as BsonDocument ?? [];
        }
        catch (ShellSyntaxException)
        {
            // It may have a terminal's colours or mongosh's marks of omission in it.
            return PastedText.Split(text).Pieces().FirstOrDefault()?.Parse(ShellDialect.Output) ?? [];
        }
    }

    private bool TryReadJson(ReadOnlySpan<byte> record)
    {
        var isRead = records.TryRead(record, out var operation);
        if (isRead && Accept(operation))
        {
            log.Seen?.Invoke(LogRecordReader.EntryOf(operation, record), record);
        }

        return isRead;
    }

    /// <summary>False for a second copy of the last entry.</summary>
    private bool Accept(LoggedOperation? found)
    {
        (Seen, HasReadAny) = (Seen + 1, true);

        // Some collectors keep a line twice, as Logstash does in "message" and "event.original".
        var isCopy = Field != 0 && last.Field != 0 && Field != last.Field && found == last.Operation;
        if (found is { } operation && !isCopy)
        {
            last = (operation, Field);
            log.Found(operation);
        }

        return !isCopy;
    }

    private ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> entry)
    {
        if (Utf8.IsValid(entry))
        {
            return entry;
        }

        Tell(TextFile.NotUtf8(path));
        return Encoding.UTF8.GetBytes(TextFile.Windows1252.GetString(entry));
    }

    private void Tell(string message)
    {
        if (told.Add(message))
        {
            notice(message);
        }
    }
}
