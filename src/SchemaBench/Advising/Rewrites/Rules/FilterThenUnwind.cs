using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: unwind a stored list, match on its items.
/// After: match on the list, unwind, match on its items.
/// Sound if each copied predicate asks for a value: a list then passes wherever one of its items does.
/// </summary>
internal sealed class FilterThenUnwind : PipelineRewrite
{
    public override string Id => "filter-then-unwind";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query[at].UnwoundPath is not { } list || Origin.Of(query, at, list) is not { } origin)
        {
            return null;
        }

        // An earlier filter on the list may be this rule's own, moved further up since.
        var onList = query[at + 1].Conjuncts.FindAll(each => each.Field?.IsWithin(list) == true);
        var earlier = query.Stages[..at].SelectMany(stage => stage.Conjuncts).SelectMany(each => each.Paths);
        if (onList.Count == 0 || earlier.Any(list.Overlaps))
        {
            return null;
        }

        if (query[at].PreservesEmpty)
        {
            return Declined($"the $unwind keeps the documents whose {list} is empty");
        }

        var copied = onList.FindAll(each => each.IsPositive);
        if (copied.Count == 0)
        {
            return Declined($"the filter tests {onList[0].Field} with {onList[0].Operator}, and not for a value");
        }

        var inItem = copied.Select(Renaming.Into(list).Apply).OfType<Predicate>().ToList();
        if (!data.ListOf(origin, documents: inItem.Count > 0))
        {
            return Declined(data.WhyNot);
        }

        copied = inItem.Count > 1 ? [new(list, "$elemMatch", Filters.AllOf(inItem))] : copied;
        return Changed(
            query.Splice(at, 0, Filters.Match(copied)),
            $"Test {Listed(copied.SelectMany(each => each.Paths))} before the $unwind too, "
            + "where an index can find the documents that pass.");
    }
}
