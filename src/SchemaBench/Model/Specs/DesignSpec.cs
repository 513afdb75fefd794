using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>An entry of a study file's <c>designs</c>, with each operation's code by its name.</summary>
internal sealed record DesignSpec(
    string Name,
    string Description,
    IReadOnlyList<CollectionSpec> Collections,
    IReadOnlyDictionary<string, OperationCode> Operations);

/// <summary>A collection of a study file's design.</summary>
/// <param name="Name">Its key.</param>
/// <param name="From">The data set that fills it; null if it starts empty.</param>
/// <param name="Pipeline">What reshapes the data set, if anything.</param>
/// <param name="Indexes">As <c>createIndexes</c> takes them.</param>
/// <param name="Options">As <c>create</c> takes them.</param>
/// <param name="ShardKey">For sharded clusters only.</param>
internal sealed record CollectionSpec(
    string Name,
    string? From,
    Pipeline? Pipeline,
    IReadOnlyList<BsonDocument> Indexes,
    BsonDocument Options,
    BsonDocument? ShardKey);
