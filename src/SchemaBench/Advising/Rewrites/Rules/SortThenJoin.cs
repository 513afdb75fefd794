using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, match, sort, limit.
/// After: sort, lookup, unwind, match, limit. The join then stops as soon as the page is full.
/// Sound if the stages that the sort passes keep the order of the rows, and don't change its keys.
/// </summary>
internal sealed class SortThenJoin : PipelineRewrite
{
    public override string Id => "sort-then-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var next = query.StagesAfter(at).FirstOrDefault(stage => stage.Name != "$skip");
        if (query[at].Name != "$sort" || next?.Name != "$limit")
        {
            return null;
        }

        var first = 1 + Array.FindLastIndex(query.Stages[..at], stage => !KeepsOrder(stage));
        if (!query.Stages[first..at].Any(stage => stage.Name == "$lookup"))
        {
            return null;
        }

        var keys = query[at].Fields.Names;
        var start = Math.Max(first, 1 + Array.FindLastIndex(query.Stages[..at], stage => !keys.All(stage.Preserves)));
        var place = Array.FindIndex(query.Stages, start, at - start, stage => stage.Name == "$lookup");
        if (place < 0)
        {
            var key = keys.First(each => !query[start - 1].Preserves(each));
            return Declined($"the $sort reads {key}, which has its value only after the join");
        }

        return Changed(
            query.Splice(at, 1).Splice(place, 0, query[at]),
            $"Sort by {Listed(keys)} before the join to {query[place].OtherCollection}, "
            + "which then stops as soon as the page is full.");
    }

    private static bool KeepsOrder(Stage stage) => stage.IsOneToOne || stage.Name is "$match" or "$unwind";
}
