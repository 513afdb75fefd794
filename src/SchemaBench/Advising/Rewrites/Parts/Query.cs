using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>A pipeline on a collection: a whole read, or the inside of a join.</summary>
internal sealed record Query(string Collection, Stage[] Stages)
{
    /// <summary>Whether a join gives it only some documents of the collection, or variables.</summary>
    public bool IsInsideJoin { get; init; }

    /// <summary>Beyond either end, a stage with no name.</summary>
    public Stage this[int at] => Stages.ElementAtOrDefault(at) ?? new Stage(BsonNull.Value);

    public Query Splice(int at, int count, params IEnumerable<Stage> stages) =>
        this with { Stages = [.. Stages[..at], .. stages, .. Stages[(at + count)..]] };

    /// <summary>With other stages from here to the end.</summary>
    public Query From(int at, params IEnumerable<Stage> stages) => Splice(at, Stages.Length - at, stages);

    public override string ToString() => $"{Collection} {new Pipeline(Stages).Body}";
}
