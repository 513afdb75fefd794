using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using SchemaBench.Embedded;

namespace SchemaBench.Inputs;

/// <summary>Reads BSON documents that follow each other in a file, gzipped or not.</summary>
internal sealed class BsonBlocks(string path) : IDisposable
{
    /// <summary>The server's own collections, such as the oplog, may exceed the limit by this much.</summary>
    private const int MostBytes = ImportedData.MostDocumentBytes + (16 * 1024);

    private readonly BufferedStream stream = new(TextFile.OpenBytes(path), 64 * 1024);

    /// <summary>Whether the bytes start with a whole, sound document.</summary>
    public static bool StartsWithDocument(ReadOnlySpan<byte> head)
    {
        try
        {
            RawBson.Validate(RawBson.Sized(head));
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>Null at the end of the file.</summary>
    /// <param name="what">What is being read, for a message.</param>
    public int? ReadInt32(string what)
    {
        Span<byte> bytes = stackalloc byte[sizeof(int)];
        return Fill(bytes) switch
        {
            0 => null,
            sizeof(int) => RawBson.Int32(bytes),
            _ => throw Damaged(what),
        };
    }

    /// <summary>A whole document, of which <see cref="ReadInt32"/> has just given the length.</summary>
    public byte[] ReadRest(int length, string what)
    {
        var bytes = length is >= 5 and <= MostBytes ? new byte[length] : throw Damaged(what);
        System.Buffers.Binary.BinaryPrimitives.WriteInt32LittleEndian(bytes, length);
        return Fill(bytes.AsSpan(sizeof(int))) == length - sizeof(int) ? bytes : throw Damaged(what);
    }

    public BsonDocument Parse(byte[] bytes, string what)
    {
        try
        {
            // The library's own reader has no limit on nesting.
            if (Obstacle(bytes, 1) is { } obstacle)
            {
                throw new InputException($"{path}: {what} can't be read. {obstacle}");
            }

            return BsonSerializer.Deserialize<BsonDocument>(bytes);
        }
        catch (InvalidOperationException error) when (error.Message.StartsWith("Duplicate", StringComparison.Ordinal))
        {
            throw new InputException($"{path}: {what} can't be read. {error.Message} Remove one of the two fields.");
        }
        catch (Exception error) when (error is InvalidDataException || ExtendedJson.IsBadValue(error))
        {
            throw Damaged(what);
        }
    }

    public InputException Damaged(string what) => new($"{path}: {what} is cut short or damaged. Dump it again.");

    public void Dispose() => stream.Dispose();

    /// <summary>What is valid BSON and yet can't be imported; null if there is nothing.</summary>
    private static string? Obstacle(ReadOnlySpan<byte> document, int level)
    {
        var found = level > ImportedData.MostLevels ? ImportedData.TooDeep : null;
        for (var rest = document[4..^1]; found is null && !rest.IsEmpty;)
        {
            var element = RawBson.Element(rest);
            var value = element[(1 + RawBson.CString(element[1..]).Length)..];
            found = element[0] switch
            {
                (byte)BsonType.Document or (byte)BsonType.Array => Obstacle(value, level + 1),
                (byte)BsonType.JavaScriptWithScope => Obstacle(Scope(value), level + 1),
                0x0C => ExtendedJson.NoDbPointer,
                _ => null,
            };
            rest = rest[element.Length..];
        }

        return found;
    }

    /// <summary>It follows the whole length, the code's length and the code.</summary>
    private static ReadOnlySpan<byte> Scope(ReadOnlySpan<byte> value) =>
        RawBson.Sized(value[(8 + RawBson.Slice(value, 8, RawBson.Int32(value[4..])).Length)..]);

    private int Fill(Span<byte> bytes)
    {
        try
        {
            return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw TextFile.DamagedArchive(path);
        }
    }
}
