using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves a <c>$sortArray</c> of a join's list into the join.</summary>
internal sealed class SortInsideJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data) =>
        Join.Find(query, at) is { Kind: JoinKind.List } join
        && ListUses.OnlyThrough("$sortArray", query.Stages[(at + 1)..], join.As) is var (sort, rest)
        && sort.Document("sortBy") is { } keys
        && keys.Names.Select(key => Origin.Of(join.Inside, join.Inside.Stages.Length, key))
            .All(key => data.NoArray(key) && data.Present(key))
            ? new(
                query.From(at, [join.Adding(new Stage("$sort", keys)), .. rest]),
                $"Sort the {join.From} by {Listed(keys.Names)} inside the join, where an index can give that order.")
            : null;
}
