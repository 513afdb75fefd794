using SchemaBench.Queries;
using MongoDB.Bson;

namespace SchemaBench.Advising.Rewrites;

/// <summary>
/// Answers one rewrite's questions about the data. Where a yes doesn't follow from the design, it has been checked,
/// and is noted in <see cref="Assumed"/>. For a field of unknown origin the answer is no.
/// </summary>
internal sealed class Premises(DesignSpec design, BsonValue? collation, Func<Assumption, bool> holds)
{
    public List<Assumption> Assumed { get; } = [];

    /// <summary>Whether different strings may count as equal.</summary>
    public bool IsCollated => collation is not null;

    public bool NoArray(Origin? field) => field is { Field: not "" }
        && (IsId(field) || Assume(Assumptions.NoArray(field)));

    public bool Present(Origin? field) => field is { IsOptional: false }
        && (field.Field == "" || Assume(Assumptions.Present(field)));

    /// <summary>The type is one that <c>$type</c> takes. No array passes.</summary>
    public bool Typed(Origin? field, string type, bool orNull = false) =>
        field is { Field: not "" } && (orNull || !field.IsOptional) && Assume(Assumptions.Typed(field, type, orNull));

    public bool ListOf(Origin? field, bool documents, bool orNull = true) => field is { Field: not "" }
        && (orNull || !field.IsOptional) && Assume(Assumptions.ListOf(field, documents, orNull));

    /// <summary>Whether a join matches it the same way as its local and as its foreign field.</summary>
    public bool JoinsBothWays(Origin field) =>
        NoArray(field) || (ListOf(field, documents: false) && Assume(Assumptions.NeverEmpty(field)));

    public bool Unique(Origin? field) => field is { Unwinds: [] }
        && ((!IsCollated && (IsId(field) || HasUniqueIndex(field))) || Repeats(field, most: 1));

    public bool Repeats(Origin field, int most) => NoArray(field) && Assume(Assumptions.Repeats(field, most));

    public bool AtMostOneMatch(Query query, Join join) =>
        (join.Inside.Stages.LastOrDefault(stage => !stage.KeepsRows()) is { } last
            && (last.Name == "$count" || (last.Name == "$limit" && last.Argument.Is(1))))
        || (join.Foreign is { } foreign
            && join.Inside.Stages.All(stage => stage.KeepsRows() || stage.Name is "$match" or "$sort")
            && Origin.Of(query, join.At, join.Local) is { } local
            && Unique(new(join.From, foreign)) && NoArray(local));

    public bool OneMatch(Query query, Join join) =>
        join is { Foreign: { } foreign, Selects: false }
        && Origin.Of(query, join.At, join.Local) is { IsOptional: false, Field: not "" } local
        && NoArray(new(join.From, foreign)) && Assume(Assumptions.OneMatch(local, new(join.From, foreign)));

    /// <summary>Whether the join gives one row for each that reaches it.</summary>
    public bool KeepsRows(Query query, Join join) => join.Kind switch
    {
        JoinKind.Inner => OneMatch(query, join),
        JoinKind.Outer => AtMostOneMatch(query, join),
        _ => true,
    };

    /// <summary>Forgets what was assumed on the way to a null.</summary>
    public T? Attempt<T>(Func<T?> make)
        where T : class
    {
        var before = Assumed.Count;
        var made = make();
        Assumed.RemoveRange(before, made is null ? Assumed.Count - before : 0);
        return made;
    }

    public bool Assume(Assumption assumption)
    {
        assumption = assumption with { Check = assumption.Check with { Collation = collation } };
        var held = holds(assumption);
        Assumed.AddRange(held ? [assumption] : []);
        return held;
    }

    private CollectionSpec? Stored(Origin field) => design.Collections.FirstOrDefault(collection =>
        collection.Name == field.Collection && !collection.Options.Mentions("viewOn", "timeseries")
        && collection.ShardKey is null);

    private bool IsId(Origin field) => field.Field == "_id" && Stored(field) is not null;

    private bool HasUniqueIndex(Origin field) => Stored(field)?.Indexes.Any(index =>
        index.Flag("unique") && !index.Mentions("sparse", "partialFilterExpression")
        && index.Document("key")?.Names.SequenceEqual([field.Field]) == true) == true;
}
