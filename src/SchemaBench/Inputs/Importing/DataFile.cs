using System.Text;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Chooses the importer for a file.</summary>
internal static class DataFile
{
    /// <summary>The kind of file goes by its content, as exports are often named loosely.</summary>
    public static IEnumerable<BsonDocument> Records(string path, ImportOptions options, Action<string> notice)
    {
        using var stream = TextFile.OpenUtf8(path);
        var start = Encoding.UTF8.GetString(stream.Head).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        var name = Path.GetFileName(path);
        if (name.Contains(".bson", StringComparison.OrdinalIgnoreCase))
        {
            return BsonImporter.Read(path);
        }

        if (start is ['{', ..] || (start is ['[', .. var rest] && rest.TrimStart() is ['{' or ']', ..]))
        {
            return JsonImporter.Read(path, options);
        }

        var isBinary = start is ['P', 'K', '\u0003', ..] || start.Contains('\0');
        if (isBinary || name.Contains(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{path} is not JSON documents, CSV or a .bson dump. Save a spreadsheet as CSV.");
        }

        return new CsvImporter(path, options, notice).Read();
    }
}
