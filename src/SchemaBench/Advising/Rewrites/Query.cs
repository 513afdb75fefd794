using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A pipeline on a collection: a whole read, or the inside of a join.</summary>
internal sealed record Query(string Collection, Stage[] Stages)
{
    /// <summary>Whether a join gives it only some documents of the collection, or variables.</summary>
    public bool IsInsideJoin { get; private init; }

    public Pipeline Pipeline => new(Stages);

    /// <summary>Beyond either end, a stage with no name.</summary>
    public Stage this[int at] => Stages.ElementAtOrDefault(at) ?? new Stage(BsonNull.Value);

    public static Query Inside(Join join) => new(join.From, join.Stages) { IsInsideJoin = true };

    public Join? JoinAt(int at) => Join.At(Stages, at);

    public Join? JoinEndingAt(int end) => Join.EndingAt(Stages, end);

    public Stage[] StagesAfter(int at) => Stages[(at + 1)..];

    /// <summary>With these stages in the place of <paramref name="count"/> others.</summary>
    public Query Splice(int at, int count, params IEnumerable<Stage> stages) =>
        this with { Stages = [.. Stages[..at], .. stages, .. Stages[(at + count)..]] };

    /// <summary>With other stages from here to the end.</summary>
    public Query ReplaceFrom(int at, params IEnumerable<Stage> stages) => Splice(at, Stages.Length - at, stages);

    /// <summary>With the <c>$match</c> at this place less one conjunct, or without it if that was its last.</summary>
    public Query Without(int at, Predicate conjunct) =>
        Splice(at, 1, Filters.Match(Stages[at].Conjuncts.Except([conjunct])));

    public bool Equals(Query? other) => Collection == other?.Collection && Stages.SequenceEqual(other.Stages);

    public override int GetHashCode() => HashCode.Combine(Collection, Stages.Length);
}
