using System.Text;
using MongoDB.Bson;
using SchemaBench.Inputs;

namespace SchemaBench.FileStudies;

/// <summary>
/// Adds up a record's bytes in BSON as its values are generated, and stops one that MongoDB couldn't store before it
/// has filled the memory.
/// </summary>
internal sealed class RecordSize(string owner, bool isRequest = false)
{
    private long bytes;

    /// <summary>Counts a value that has just been made. What other generators made for it is counted already.</summary>
    public void Add(GeneratorSpec spec, BsonValue? value)
    {
        bytes += value is null ? 0 : spec is ArraySpec or ObjectSpec ? Frame(value) : Whole(value);
        if (bytes > ImportedData.MostDocumentBytes)
        {
            throw TooLarge();
        }
    }

    /// <summary>Measures the finished record again, with its names and its id, if it may be near the limit.</summary>
    public BsonDocument Check(BsonDocument record) =>
        bytes > ImportedData.MostDocumentBytes / 2 && Whole(record) > ImportedData.MostDocumentBytes
            ? throw TooLarge()
            : record;

    private static long Whole(BsonValue value) => value switch
    {
        BsonDocument or BsonArray => Frame(value) + value.Children().Sum(Whole),
        BsonString text => 5 + Encoding.UTF8.GetByteCount(text.Value),
        BsonBinaryData binary => 5 + binary.Bytes.Length,
        BsonNull => 0,
        BsonBoolean => 1,
        BsonInt32 => 4,
        BsonInt64 or BsonDouble or BsonDateTime => 8,
        BsonObjectId => 12,
        BsonDecimal128 => 16,
        _ => new BsonDocument("", value).ToBson().Length - 7,
    };

    /// <summary>The length and terminator, and each item's type and name. An array's names are numbers.</summary>
    private static long Frame(BsonValue container)
    {
        if (container is BsonDocument document)
        {
            return 5 + document.Sum(field => 2L + Encoding.UTF8.GetByteCount(field.Name));
        }

        long count = container.AsBsonArray.Count;
        var size = 5 + (3 * count);
        for (long longer = 10; longer < count; longer *= 10)
        {
            size += count - longer;
        }

        return size;
    }

    private InputException TooLarge() => new(
        $"{(isRequest ? "A request of" : "A record of the data set")} '{owner}' is over MongoDB's limit of 16 MB for a "
        + "document. Shorten its arrays or its text, or move the items into a data set of their own.");
}
