using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>What several runs on the same data, with the same slow reference, have in common.</summary>
internal sealed class SharedChecks
{
    /// <summary>The reference's answers before any write, by read and request.</summary>
    public Dictionary<(string Read, BsonValue Request), BsonValue> Answers { get; } = [];

    /// <summary>For a read, how many edge cases there is time for.</summary>
    public Dictionary<string, int> MostEdges { get; } = [];
}
