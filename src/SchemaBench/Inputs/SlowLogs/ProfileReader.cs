using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using MongoDB.Driver;
using SchemaBench.Embedded;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads the profiler's documents, from <c>system.profile</c> itself or from its BSON file.</summary>
internal static class ProfileReader
{
    /// <summary>Only reads; it doesn't turn the profiler on. Returns how many documents it found.</summary>
    public static async Task<int> ReadAsync(IMongoDatabase database, LogListener log, CancellationToken token)
    {
        var read = 0;
        await database.GetCollection<BsonDocument>("system.profile")
            .Find(FilterDefinition<BsonDocument>.Empty)
            .ForEachAsync(entry => read += Report(entry, log) ? 1 : 0, token);
        return read;
    }

    /// <summary>Text can't start with a document's length, whose last byte is zero, and then a field's type.</summary>
    public static bool IsBson(ReadOnlySpan<byte> head) =>
        head is [_, _, _, 0, (> 0 and <= 0x13), ..] && RawBson.Int32(head) > 5;

    /// <summary>Reads mongodump's file, and passes over the documents that are damaged.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="path">Its name.</param>
    /// <param name="log">Gets what is in it. A document's number stands for its line.</param>
    /// <param name="hasRead">Told how many bytes have been read.</param>
    /// <param name="token">Ctrl-C.</param>
    public static void ReadBson(
        Stream stream, string path, LogListener log, Action<long> hasRead, CancellationToken token)
    {
        var bytes = new ByteWindow(stream, token);
        var hasReadAny = false;
        for (long number = 1; !bytes.Peek(4).IsEmpty; number++)
        {
            hasRead(bytes.Position);
            var length = bytes.Rest.Length < 4 ? 0 : RawBson.Int32(bytes.Rest);
            if (length < 5 || bytes.Peek(length).Length < length)
            {
                throw new InputException(
                    $"{path}: BSON document {number} is cut short, damaged, or longer than the limit of "
                    + $"{ByteWindow.Megabytes} MB. Run mongodump on system.profile again.");
            }

            if (Decode(bytes.Rest[..length]) is { } entry && Report(entry, log))
            {
                hasReadAny = true;
            }
            else
            {
                log.Unreadable(number);
            }

            bytes.SkipInLine(length);
        }

        if (!hasReadAny)
        {
            throw new InputException(
                $"{path} is BSON, but holds no profiler document. Name the system.profile.bson that mongodump wrote.");
        }
    }

    private static BsonDocument? Decode(ReadOnlySpan<byte> bytes)
    {
        try
        {
            // The library's own reader has no limit on nesting.
            RawBson.Validate(bytes);
            return BsonSerializer.Deserialize<BsonDocument>(bytes.ToArray());
        }
        catch (Exception error) when (error is InvalidDataException || ExtendedJson.IsBadValue(error))
        {
            return null;
        }
    }

    private static bool Report(BsonDocument entry, LogListener log)
    {
        if (LoggedOperation.Profiled(entry) is not { } operation)
        {
            return false;
        }

        log.Found(operation);
        log.Seen?.Invoke(LogEntry.Of(operation, entry), entry.ToBson());
        return true;
    }
}
