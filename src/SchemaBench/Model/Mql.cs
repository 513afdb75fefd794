using MongoDB.Bson;

namespace SchemaBench;

/// <summary>
/// A filter, update or pipeline written as in mongosh, parsed once. Each <c>params.NAME</c> in it is filled in as a
/// BSON value, never as text; in an expression, write <c>{ $literal: params.NAME }</c> if it may start with $. Parts
/// without parameters are shared between calls, so don't change what is returned.
/// </summary>
public sealed class Mql
{
    private readonly Func<BsonDocument, BsonValue> bind;

    /// <exception cref="InputException">The text isn't a literal in shell syntax.</exception>
    public Mql(string text)
    {
        try
        {
            var template = ShellReader.ReadValue(text, ShellDialect.Template);
            bind = TemplateBinder.Compile(template);
        }
        catch (ShellSyntaxException error)
        {
            throw new InputException($"Line {error.Line}, column {error.Column}: {error.Message} In:\n{text}");
        }
    }

    /// <summary>The text as a document, with a field of <paramref name="parameters"/> for each parameter.</summary>
    public BsonDocument ToDocument(BsonDocument? parameters = null) => bind(parameters ?? []).AsBsonDocument;

    /// <summary>The text as a pipeline, with a field of <paramref name="parameters"/> for each parameter.</summary>
    public BsonDocument[] ToStages(BsonDocument? parameters = null) =>
        [.. bind(parameters ?? []).AsBsonArray.Cast<BsonDocument>()];
}
