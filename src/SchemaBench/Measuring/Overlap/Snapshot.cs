using MongoDB.Bson;

namespace SchemaBench.Measuring;

/// <summary>All that a small database held at one moment.</summary>
/// <param name="collections">The documents of each, in their stored order.</param>
internal sealed class Snapshot(IReadOnlyDictionary<string, BsonArray> collections)
{
    public IReadOnlyDictionary<string, BsonArray> Collections => collections;

    /// <summary>Whether it has the same documents, in any order.</summary>
    public bool IsLike(Snapshot other) => Differing(other).All(name =>
        LooseComparer.Difference(collections[name], other.Collections[name], AnswerOrder.AnyRowOrder) is null);

    /// <summary>The collections that are not exactly the same.</summary>
    public IEnumerable<string> Differing(Snapshot other) =>
        collections.Keys.Where(name => !collections[name].Equals(other.Collections[name]));

    /// <summary>The documents that the later one has added, changed or removed.</summary>
    public List<DocumentChange> ChangesIn(Snapshot later) => [.. Differing(later).SelectMany(name =>
    {
        var (before, after) = (collections[name], later.Collections[name]);
        var gone = before.Except(after).Select(document => document["_id"]).ToList();
        var come = after.Except(before).Select(document => document["_id"]).ToList();
        return gone.Union(come).Select(id => new DocumentChange(name, id, gone.Contains(id), come.Contains(id)));
    })];
}

/// <summary>A document that differs between two snapshots, and whether each of them has it.</summary>
internal sealed record DocumentChange(string Collection, BsonValue Id, bool IsInEarlier, bool IsInLater);
