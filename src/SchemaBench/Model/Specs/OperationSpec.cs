using MongoDB.Bson;

namespace SchemaBench;

/// <summary>An entry of a study file's <c>operations</c>.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Description">Empty if there is none.</param>
/// <param name="Ordered">Whether the order of rows counts.</param>
/// <param name="Ignore">Dotted paths that are left out of the comparison.</param>
/// <param name="Requests">How many are drawn at random; null for the usual number.</param>
/// <param name="Parameters">By the name that follows <c>params.</c></param>
internal sealed record OperationSpec(
    string Name,
    string Description,
    bool Ordered,
    IReadOnlyList<string> Ignore,
    int? Requests,
    IReadOnlyDictionary<string, GeneratorSpec> Parameters)
{
    /// <summary>Its only requests, if they are given whole. Each parameter is then one of their values.</summary>
    public IReadOnlyList<BsonDocument> Examples { get; init; } = [];

    /// <summary>Dotted paths of arrays whose order doesn't count, besides those that a query shows.</summary>
    public IReadOnlyList<string> Sets { get; init; } = [];

    /// <summary>How often it runs; null if the study doesn't say.</summary>
    public double? PerDay { get; init; }
}
