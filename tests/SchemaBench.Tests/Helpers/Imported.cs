using System.IO.Compression;
using System.Text;
using MongoDB.Bson.IO;
using SchemaBench.Inputs;

namespace SchemaBench.Tests;

/// <summary>What a data file of this content gives.</summary>
internal sealed record Imported(List<BsonDocument> Records, List<string> Notices)
{
    private static readonly JsonWriterSettings Canonical = new() { OutputMode = JsonOutputMode.CanonicalExtendedJson };

    public static Imported From(string content, ImportOptions options = null, string name = "data") =>
        From(Encoding.UTF8.GetBytes(content), options, name);

    public static Imported From(byte[] content, ImportOptions options = null, string name = "data", string set = null)
    {
        using var sandbox = new Sandbox();
        var notices = new List<string>();
        using var data = ImportedData.Read(sandbox.Write(name, content), options ?? new(), set, notices.Add, default);
        return new([.. data.Documents()], notices);
    }

    public static string Refusal(string content, string name = "data") =>
        Assert.Throws<InputException>(() => From(content, name: name)).Message;

    public static byte[] Gzip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionMode.Compress))
        {
            gzip.Write(bytes);
        }

        return zipped.ToArray();
    }

    /// <summary>With their types and order, as the driver reads the text. Ids that were added don't count.</summary>
    public void Are(params string[] expected)
    {
        var documents = expected.Select(BsonDocument.Parse).ToList();
        var added = documents[0].Contains("_id") ? 0 : 1;
        Assert.Equal(
            documents.Select(document => document.ToJson(Canonical)),
            Records.Select(record => new BsonDocument(record.Skip(added)).ToJson(Canonical)));
        Assert.Empty(Notices);
    }
}
