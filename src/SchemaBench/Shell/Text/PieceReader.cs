using MongoDB.Bson;

namespace SchemaBench;

/// <summary>Parses a document that was cut out of a file, by the cheapest reader that can.</summary>
internal static class PieceReader
{
    /// <summary>With these limits, parsing a document takes some 600 MB at worst.</summary>
    private const int MostJsonTokens = 8_000_000;

    private const int MostShellTokens = 3_000_000;

    /// <summary>The one value that the text holds, by the rules and limits of a document; otherwise null.</summary>
    public static BsonValue? ValueOrNull(string text, ShellDialect dialect)
    {
        var wrapped = $"{{\"v\":{text}}}";
        var piece = new DocumentSplitter(new StringReader(wrapped), int.MaxValue).Pieces().First();
        try
        {
            return piece.Text.Length == wrapped.Length && Read(piece, dialect) is { ElementCount: 1 } read
                ? read[0]
                : null;
        }
        catch (ShellSyntaxException)
        {
            return null;
        }
    }

    /// <exception cref="ShellSyntaxException">With the place in the whole text.</exception>
    public static BsonDocument Read(DocumentSplitter.Piece piece, ShellDialect dialect)
    {
        try
        {
            return Value(piece, dialect) switch
            {
                BsonDocument document => document,
                _ when dialect == ShellDialect.Output => [],
                _ => throw new ShellSyntaxException("This is a single value, and not a document.", 1, 1),
            };
        }
        catch (ShellSyntaxException error)
        {
            throw new ShellSyntaxException(
                error.Message, piece.Line + error.Line - 1, error.Column + (error.Line == 1 ? piece.Column - 1 : 0));
        }
    }

    private static BsonValue Value(DocumentSplitter.Piece piece, ShellDialect dialect)
    {
        if (piece.Problem is not null)
        {
            throw new ShellSyntaxException(piece.Problem, 1, 1);
        }

        // Pasted output is parsed while all of its text is in memory too.
        var share = dialect == ShellDialect.Output ? 2 : 1;
        var (mostJson, mostShell) = (MostJsonTokens / share, MostShellTokens / share);
        if (piece.MayBeJson && piece.Tokens <= mostJson && StrictJson.Read(piece.Text, dialect) is { } json)
        {
            return json;
        }

        if (piece.Tokens > mostShell)
        {
            throw new ShellSyntaxException(
                $"This document has {piece.Tokens:N0} names, values and signs. "
                + $"The limit is {mostJson:N0} in valid JSON, and {mostShell:N0} in other syntax.",
                1,
                1);
        }

        try
        {
            return ShellReader.ReadValue(piece.Text, dialect);
        }
        catch (ShellSyntaxException) when (dialect == ShellDialect.Output)
        {
            return ShellReader.ReadValue(DriverPrintout.ToShell(piece.Text), dialect);
        }
    }
}
