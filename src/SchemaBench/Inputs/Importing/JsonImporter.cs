using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Reads mongoexport's JSON, relaxed or canonical: one document a line, an array, or pretty-printed.</summary>
internal static class JsonImporter
{
    public static IEnumerable<BsonDocument> Read(string path, ImportOptions options)
    {
        using var reader = TextFile.OpenText(path, options.Encoding);
        var splitter = new DocumentSplitter(reader, 2 * ImportedData.MostDocumentBytes) { MostStrayLines = 1 };
        foreach (var piece in splitter.Pieces().TakeWhile(_ => splitter.StrayLines.Count == 0))
        {
            yield return Parse(piece, path);
        }

        if (splitter.StrayLines is [var line, ..])
        {
            throw new InputException(
                $"{path}:{line}: this is not a JSON document. Remove the line, or export the file again.");
        }

        if (splitter.ArrayIsOpen)
        {
            throw new InputException($"{path} is cut short: its array doesn't close. Export it again.");
        }
    }

    private static BsonDocument Parse(DocumentSplitter.Piece piece, string path)
    {
        try
        {
            return piece.Parse(ShellDialect.Export);
        }
        catch (ShellSyntaxException error)
        {
            var problem = error.Message == ShellReader.TooDeep
                ? ImportedData.TooDeep
                : $"{error.Message} Mend the document, or export the file again.";
            throw new InputException($"{path}:{error.Line}:{error.Column}: {problem}");
        }
    }
}
