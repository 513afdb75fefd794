using System.Text;
using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Chooses the importer for a file.</summary>
internal static partial class DataFile
{
    /// <summary>The kind of file goes by its content, as exports are often named loosely.</summary>
    public static IEnumerable<BsonDocument> Records(
        string path, ImportOptions options, string? set, Action<string> notice)
    {
        using var bytes = TextFile.OpenBytes(path);
        if (DumpArchive.IsArchive(bytes.Head))
        {
            return ArchiveImporter.Read(path, options.Collection, set);
        }

        if (options.Collection is not null)
        {
            throw new InputException($"{path} is not a file of mongodump --archive, so leave 'collection' out.");
        }

        // The fourth byte of a document is 0 or 1, which tells it from the JSON that bsondump makes of it.
        var name = Path.GetFileName(path);
        var isNamedBson = name.Contains(".bson", StringComparison.OrdinalIgnoreCase);
        if (BsonBlocks.StartsWithDocument(bytes.Head) || (isNamedBson && bytes.Head is not [_, _, _, >= 9, ..]))
        {
            return BsonImporter.Read(path);
        }

        using var text = TextFile.OpenUtf8(path);
        var start = Encoding.UTF8.GetString(text.Head).TrimStart('\uFEFF');
        if (JsonStart().IsMatch(start))
        {
            return JsonImporter.Read(path, options);
        }

        if (string.IsNullOrWhiteSpace(start) && text.Head.Length < 1024)
        {
            throw new InputException($"{path} is empty, so it holds no records. Export it again.");
        }

        var isBinary = start is ['P', 'K', '\u0003', ..] || start.Contains('\0');
        if (isBinary || name.Contains(".json", StringComparison.OrdinalIgnoreCase))
        {
            var remedy = isBinary
                ? "It has bytes that text doesn't. Unpack a zip or tar file, and save a spreadsheet as CSV."
                : "A JSON file must start with a document, or with an array of them.";
            throw new InputException($"{path} is not JSON documents, CSV or mongodump's output. {remedy}");
        }

        return new CsvImporter(path, options, notice).Read();
    }

    /// <summary>Robo 3T and Studio 3T put comments before their documents.</summary>
    [GeneratedRegex(@"\A(?>\s+|//.*|/\*[\s\S]*?\*/)*(\{|\[(?>\s+|//.*|/\*[\s\S]*?\*/)*[{\]])")]
    private static partial Regex JsonStart();
}
