using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The best index for a query, whether or not it exists.</summary>
/// <param name="Index">The index.</param>
/// <param name="Equalities">How many of its first fields are tested for equality.</param>
/// <param name="Sorted">Where the fields of the sort end, and those of ranges begin.</param>
internal sealed record WantedIndex(IndexSuggestion Index, int Equalities, int Sorted)
{
    /// <summary>Null where one of the indexes in use is as good.</summary>
    public IndexSuggestion? Unless(IEnumerable<BsonDocument> keysInUse) => keysInUse.Any(IsServedBy) ? null : Index;

    /// <summary>The order among equality fields doesn't matter, and an index can be walked backwards.</summary>
    private bool IsServedBy(BsonDocument used)
    {
        var wanted = Index.Key;
        bool SameFields(int from, int to) =>
            used.Names.Take(from..to).ToHashSet().SetEquals(wanted.Names.Take(from..to));

        return SameFields(0, Equalities)
            && SameFields(Sorted, wanted.ElementCount)
            && used.Names.Take(Equalities..Sorted).SequenceEqual(wanted.Names.Take(Equalities..Sorted))
            && Enumerable.Range(Equalities, Sorted - Equalities).Select(i => used[i] == wanted[i]).Distinct().Count()
                <= 1;
    }
}
