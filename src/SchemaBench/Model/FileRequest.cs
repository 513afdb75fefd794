using MongoDB.Bson;

namespace SchemaBench;

/// <summary>A request of a study file: its parameters, and its number where it is a write.</summary>
internal sealed record FileRequest(BsonDocument Params)
{
    internal long Number { get; init; }
}
