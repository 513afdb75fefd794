namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, sort, limit.
/// After: sort, limit, lookup, unwind.
/// Sound if the join keeps each row exactly once, and nothing before the limit reads what it adds.
/// </summary>
internal sealed class PageThenJoin : PipelineRewrite
{
    public override string Id => "page-then-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query[at].Name != "$limit")
        {
            return null;
        }

        var postponing = Postponing.Until(
            query,
            at + 1,
            stage => stage.Name is "$match" or "$sort" or "$skip" or "$limit" or "$unwind",
            join => data.IsOneToOne(query, join) ? null : data.WhyNot);
        if (postponing.Moved is not { } moved)
        {
            return postponing.Obstacle is { } obstacle ? Declined(obstacle) : null;
        }

        return Changed(
            moved,
            $"Cut the rows down to the page first, and join {Listed(postponing.Collections)} only to the rows on it.");
    }
}
