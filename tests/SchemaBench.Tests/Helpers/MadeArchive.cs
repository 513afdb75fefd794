using SchemaBench.Inputs;

namespace SchemaBench.Tests;

/// <summary>Writes a file as <c>mongodump --archive</c> does, with the collections' documents taking turns.</summary>
internal static class MadeArchive
{
    private static readonly byte[] EndOfRun = [0xFF, 0xFF, 0xFF, 0xFF];

    public static byte[] Of(params (string Namespace, string Metadata, string[] Documents)[] collections)
    {
        static BsonDocument Named(string name) =>
            new() { ["db"] = name.Split('.')[0], ["collection"] = name.Split('.', 2)[1] };

        List<byte> bytes = [0x6D, 0xE2, 0x99, 0x81, .. new BsonDocument("version", "0.1").ToBson()];
        bytes.AddRange(collections.SelectMany(each => Named(each.Namespace).Add("metadata", each.Metadata).ToBson()));
        bytes.AddRange(EndOfRun);
        for (var turn = 0; turn <= collections.Select(each => each.Documents.Length).DefaultIfEmpty().Max(); turn++)
        {
            foreach (var (name, _, texts) in collections.Where(each => turn <= each.Documents.Length))
            {
                var documents = texts.Select(text => BsonDocument.Parse(text).ToBson()).ToList();
                var isEnd = turn == documents.Count;
                var checksum = isEnd ? (long)Crc64.Append(0, [.. documents.SelectMany(each => each)]) : 0;
                bytes.AddRange(Named(name).Add("EOF", isEnd).Add("CRC", checksum).ToBson());
                bytes.AddRange([.. isEnd ? [] : documents[turn], .. EndOfRun]);
            }
        }

        return [.. bytes];
    }
}
