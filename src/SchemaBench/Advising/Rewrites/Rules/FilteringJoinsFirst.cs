using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup a, lookup b, match on b.
/// After: lookup b, match on b, lookup a.
/// Sound if nothing up to the filter needs what the first join adds, and the order of the rows doesn't matter.
/// </summary>
internal sealed class FilteringJoinsFirst : PipelineRewrite
{
    public override string Id => "filtering-joins-first";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var filtering = query.JoinAt(at) is { Kind: JoinKind.Inner, Selects: true } join ? join : null;
        if (filtering is null && query[at].Name != "$match")
        {
            return null;
        }

        var postponing = Postponing.Until(
            query,
            filtering?.End ?? at + 1,
            stage => stage.Name == "$match",
            other => other is { Unwinds: true, Selects: true } ? $"the join to {other.From} filters too" : null);
        if (postponing.Moved is not { } moved)
        {
            return null;
        }

        // Two joins that both multiply the rows give them in another order.
        if (!RowOrder.MayChange(query, at, data))
        {
            return Declined(RowOrder.Matters);
        }

        return Changed(
            moved,
            $"Join {Listed(postponing.Collections)} later, when the filters on the other joins have left fewer rows.");
    }
}
