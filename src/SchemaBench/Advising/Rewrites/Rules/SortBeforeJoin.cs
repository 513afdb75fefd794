using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Sorts before the joins, so that they stop as soon as the page is full.</summary>
internal sealed class SortBeforeJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (query[at].Name != "$sort"
            || query.Stages.Skip(at + 1).FirstOrDefault(stage => stage.Name != "$skip")?.Name != "$limit")
        {
            return null;
        }

        var keys = query[at].Fields.Names;
        var start = 1 + Array.FindLastIndex(query.Stages[..at], stage =>
            !(stage.KeepsRows() || stage.Name is "$match" or "$unwind") || !keys.All(stage.Keeps));
        var place = Array.FindIndex(query.Stages, start, at - start, stage => stage.Name == "$lookup");
        return place < 0
            ? null
            : new(
                query.Splice(at, 1).Splice(place, 0, query[at]),
                $"Sort by {Listed(keys)} before the join to {query[place].OtherCollection}, "
                + "which then stops as soon as the page is full.");
    }
}
