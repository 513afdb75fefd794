using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Sets of indexes that would each serve a query, the likeliest first.</summary>
internal sealed record IndexChoices(IReadOnlyList<IReadOnlyList<WantedIndex>> Sets)
{
    /// <summary>What is missing of the first set that isn't wholly in use already.</summary>
    public List<IndexSpec> Beyond(IReadOnlyCollection<BsonDocument> keysInUse) => Sets
        .Select(set => set.Where(wanted => !keysInUse.Any(wanted.IsServedBy)).Select(wanted => wanted.Index).ToList())
        .FirstOrDefault(missing => missing.Count > 0, []);

    public bool Equals(IndexChoices? other) => other is not null && Sets.Count == other.Sets.Count
        && Sets.Zip(other.Sets, Enumerable.SequenceEqual).All(same => same);

    public override int GetHashCode() => Sets.Count;
}
