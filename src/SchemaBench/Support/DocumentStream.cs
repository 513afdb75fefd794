using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using MongoDB.Bson;
using MongoDB.Bson.IO;
using MongoDB.Bson.Serialization;

namespace SchemaBench;

/// <summary>A collection's documents, encoded as they are enumerated, a batch at a time.</summary>
internal sealed class DocumentStream
{
    /// <summary>A document that would take a batch past this starts the next one.</summary>
    private const int BatchBytes = 1024 * 1024;

    private const int BatchDocuments = 10_000;

    /// <summary>What stands before each item of a BSON array of documents: its type, and its number as text.</summary>
    private static readonly byte[][] ItemHeads =
        [.. Enumerable.Range(0, BatchDocuments).Select(number => Encoding.ASCII.GetBytes($"\u0003{number}\0"))];

    private DocumentStream(IEnumerable<Batch> batches) => Batches = batches;

    public IEnumerable<Batch> Batches { get; }

    public static DocumentStream Of<TDocument>(IEnumerable<TDocument> documents) => new(Encode(documents));

    private static IEnumerable<Batch> Encode<TDocument>(IEnumerable<TDocument> documents)
    {
        var encode = Encoder<TDocument>();
        var items = new ArrayBufferWriter<byte>();
        var count = 0;
        foreach (var document in documents)
        {
            var bytes = encode(document);
            if (count == BatchDocuments || (count > 0 && items.WrittenCount + bytes.Length > BatchBytes))
            {
                yield return Close(items, count);
                count = 0;
            }

            items.Write(ItemHeads[count++]);
            items.Write(bytes.Span);
        }

        if (count > 0)
        {
            yield return Close(items, count);
        }
    }

    /// <summary>What it returns is valid until its next call.</summary>
    private static Func<TDocument, ReadOnlyMemory<byte>> Encoder<TDocument>()
    {
        var serializer = BsonSerializer.LookupSerializer<TDocument>();
        var stream = new MemoryStream();
        var context = BsonSerializationContext.CreateRoot(new BsonBinaryWriter(stream));
        var args = new BsonSerializationArgs { NominalType = typeof(TDocument), SerializeIdFirst = true };
        return document =>
        {
            stream.SetLength(0);
            serializer.Serialize(context, args, document);
            return stream.GetBuffer().AsMemory(0, (int)stream.Length);
        };
    }

    /// <summary>Puts the items between a BSON array's length and terminator, and empties the buffer.</summary>
    private static Batch Close(ArrayBufferWriter<byte> items, int count)
    {
        var array = GC.AllocateUninitializedArray<byte>(sizeof(int) + items.WrittenCount + 1);
        BinaryPrimitives.WriteInt32LittleEndian(array, array.Length);
        items.WrittenSpan.CopyTo(array.AsSpan(sizeof(int)));
        array[^1] = (byte)BsonType.EndOfDocument;
        items.ResetWrittenCount();
        return new Batch(array, count);
    }

    /// <summary>Documents as one BSON array.</summary>
    internal sealed record Batch(byte[] Array, int Count);
}
