using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>An index to try.</summary>
/// <param name="Collection">Where.</param>
/// <param name="Key">Its fields.</param>
/// <param name="Collation">The query's. Strings can't be looked up in an index that has another.</param>
internal sealed record IndexSuggestion(string Collection, BsonDocument Key, BsonDocument? Collation = null)
{
    /// <summary>The tests that a document must pass to be in the index; null for an index of them all.</summary>
    public BsonDocument? Partial { get; init; }

    /// <summary>With options it needs a name of its own, as a plain index on the key has the usual one.</summary>
    public BsonDocument Options => Collation is null && Partial is null ? [] : new()
    {
        { "collation", Collation, Collation is not null },
        { "partialFilterExpression", Partial, Partial is not null },
        { "name", string.Join('_', [.. Key.Select(part => $"{part.Name}_{part.Value}"), .. NameEndings]) },
    };

    private IEnumerable<string> NameEndings =>
        (Partial?.Names.Prepend("if") ?? []).Concat(Collation is null ? [] : [NameOf(Collation)]);

    /// <summary>Such as <c>en_2</c>: the locale and the strength.</summary>
    public static string NameOf(BsonDocument? collation) =>
        collation?.Text("locale") is { } locale and not "simple"
            ? FormattableString.Invariant($"{locale}_{collation.Number("strength") ?? 3}")
            : "simple";

    public override string ToString()
    {
        var options = Options.ElementCount == 0 ? "" : $", {ShellWriter.Line(Options)}";
        return $"{ShellWriter.Collection(Collection)}.createIndex({ShellWriter.Line(Key)}{options})";
    }
}
