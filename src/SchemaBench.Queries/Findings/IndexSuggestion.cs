using MongoDB.Bson;

namespace SchemaBench.Queries;

internal sealed record IndexSuggestion(string Collection, BsonDocument Key)
{
    public override string ToString() => $"{ShellWriter.Collection(Collection)}.createIndex({ShellWriter.Line(Key)})";
}
