using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>All that a small database held at one moment.</summary>
/// <param name="collections">The documents of each, in their stored order.</param>
/// <param name="scratch">Those whose documents mean nothing, and are only kept to be put back.</param>
internal sealed class Snapshot(IReadOnlyDictionary<string, BsonArray> collections, IReadOnlyList<string> scratch)
{
    public IReadOnlyDictionary<string, BsonArray> Collections => collections;

    public Snapshot With(string collection, BsonArray documents) =>
        new(new Dictionary<string, BsonArray>(collections) { [collection] = documents }, scratch);

    /// <summary>Whether it has the same documents, in any order.</summary>
    public bool IsLike(Snapshot other) => Differing(other).Except(scratch).All(name =>
        LooseComparer.Difference(collections[name], other.Collections[name], AnswerOrder.AnyRowOrder) is null);

    /// <summary>The collections that are not exactly the same.</summary>
    public IEnumerable<string> Differing(Snapshot other) =>
        collections.Keys.Where(name => !collections[name].Equals(other.Collections[name]));

    /// <summary>The documents that the later one has added, changed or removed.</summary>
    public List<DocumentChange> ChangesIn(Snapshot later) => [.. Differing(later).Except(scratch).SelectMany(name =>
    {
        var (before, after) = (collections[name], later.Collections[name]);
        var gone = before.Except(after).Select(document => document["_id"]).ToList();
        var come = after.Except(before).Select(document => document["_id"]).ToList();
        return gone.Union(come).Select(id => new DocumentChange(name, id, gone.Contains(id), come.Contains(id)));
    })];
}

/// <summary>A document that differs between two snapshots, and whether each of them has it.</summary>
internal sealed record DocumentChange(string Collection, BsonValue Id, bool IsInEarlier, bool IsInLater);
