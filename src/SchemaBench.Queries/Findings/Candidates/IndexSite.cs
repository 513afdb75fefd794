using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A place where a command reads a collection, and what an index could do for it there.</summary>
/// <param name="Collection">The command's own, or one that it joins.</param>
/// <param name="Query">The predicates and the order that reach the collection.</param>
internal sealed record IndexSite(string Collection, IndexableQuery Query)
{
    /// <summary>All the fields that are needed of its documents; null if that may be any.</summary>
    public IReadOnlyList<string>? Needed { get; init; }

    /// <summary>The pipeline that its documents enter; none for a command that has no pipeline.</summary>
    public IReadOnlyList<Stage> Stages { get; init; } = [];

    /// <summary>The field that a join looks rows up by.</summary>
    public string? JoinField { get; init; }

    /// <summary>The order in which a group or a distinct could skip from value to value.</summary>
    public BsonDocument? GroupOrder { get; init; }
}
