using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A collection of a design, and how to fill it.</summary>
/// <param name="Name">The collection's name.</param>
/// <param name="Documents">From the study's source, and the database of the design's staging if it has any.</param>
/// <param name="Indexes">As <c>createIndexes</c> takes them.</param>
/// <param name="Options">As <c>create</c> takes them.</param>
/// <param name="ShardKey">For sharded clusters only.</param>
internal sealed record CollectionPlan(
    string Name,
    Func<object, IMongoDatabase?, DocumentStream> Documents,
    IReadOnlyList<BsonDocument> Indexes,
    BsonDocument Options,
    BsonDocument? ShardKey)
{
    /// <summary>The collection that marks a database as the tool's own, and that no design may have.</summary>
    public const string ReservedName = "_schemabench";

    /// <summary>From the source, without making all the documents. Null where that can't be done.</summary>
    public Func<object, double>? EstimateBytes { get; init; }

    /// <summary>In a study file: the data set that fills it, if any.</summary>
    public string? From { get; init; }

    /// <summary>In a study file: what reshapes that data set, if anything.</summary>
    public Pipeline? Pipeline { get; init; }

    /// <summary>In a study file: whether it starts empty and no read names it, as with locks.</summary>
    public bool IsScratch { get; init; }

    public static CollectionPlan Parse(
        string name,
        Func<object, IMongoDatabase?, DocumentStream> documents,
        IEnumerable<string> indexes,
        string? options,
        string? shardKey)
    {
        try
        {
            return new(
                name,
                documents,
                [.. indexes.Select(IndexReader.Parse)],
                options is null ? [] : new Mql(options).ToDocument(),
                shardKey is null ? null : new Mql(shardKey).ToDocument());
        }
        catch (ShellSyntaxException error)
        {
            throw new InputException($"An index of '{name}', at column {error.Column}: {error.Message}");
        }
    }
}
