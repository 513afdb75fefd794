using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using SchemaBench.Embedded;

namespace SchemaBench.Inputs;

/// <summary>Reads one collection of mongodump's output.</summary>
internal static class BsonImporter
{
    public static IEnumerable<BsonDocument> Read(string path)
    {
        using var stream = new BufferedStream(TextFile.OpenBytes(path), 1 << 20);
        for (long number = 1; Next(stream, path, number) is { } document; number++)
        {
            yield return document;
        }
    }

    private static BsonDocument? Next(Stream stream, string path, long number)
    {
        try
        {
            var header = new byte[4];
            if (stream.ReadAtLeast(header, 4, throwOnEndOfStream: false) == 0)
            {
                return null;
            }

            var length = RawBson.Int32(header);
            if (length is < 5 or > ImportedData.MostDocumentBytes)
            {
                throw new FormatException();
            }

            var bytes = new byte[length];
            header.CopyTo(bytes, 0);
            stream.ReadExactly(bytes, 4, length - 4);

            // The library's own reader has no limit on nesting.
            RawBson.Validate(bytes);
            return BsonSerializer.Deserialize<BsonDocument>(bytes);
        }
        catch (Exception error) when (error is InvalidDataException || ExtendedJson.IsBadValue(error))
        {
            throw new InputException(
                $"{path}: document {number} is cut short, damaged or nested too deeply. "
                + "Dump it again, without --archive.");
        }
    }
}
