using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup with a filter in its pipeline, match where its list has items.
/// After: lookup with no pipeline, match where an item passes the filter. The server runs such a join much faster,
/// which pays where each key has few rows.
/// Sound if the list has no other use, and all the matches of a key fit into one document.
/// </summary>
internal sealed class ExistsAfterJoin : PipelineRewrite
{
    /// <summary>The most rows that a join is trusted to put into one list.</summary>
    private const int MostMatches = 1000;

    public override string Id => "exists-after-join";

    public override Offer Offer => Offer.Alone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Kind: JoinKind.List, ForeignField: { } foreign } join
            || join.Stages is not [{ Name: "$match" } filter, .. var rest])
        {
            return null;
        }

        bool? WantsSome(Predicate use) => ListQuestions.HoldsForItems(use, join.As);
        var uses = new ListUses(query.StagesAfter(at), join.As, inFilter: use => WantsSome(use) is not null);
        if (uses.IsEmpty)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        if (filter.Body.Mentions("$expr", "$text"))
        {
            return Declined($"the filter on {join.From} has an $expr or a $text, which $elemMatch can't take");
        }

        if (rest.FirstOrDefault(stage => !stage.IsOneToOne && stage.Name != "$limit") is { } other)
        {
            return Declined($"the join to {join.From} has a {other.Name} as well as its filter");
        }

        var key = new Origin(join.From, foreign);
        if (!data.NoArray(key) || !data.Assume(Assumptions.RepeatsAtMost(MostMatches, key)))
        {
            return Declined(data.WhyNot);
        }

        var some = new Predicate(join.As, "$elemMatch", filter.Fields);
        var later = uses.ReplacePredicates(use => WantsSome(use) == true ? some : new(join.As, "$not", some.Operators));
        return Changed(
            query.ReplaceFrom(at, [join.WithStages(), .. later]),
            $"Join {join.From} by {foreign} alone and test {Listed(filter.Conjuncts.SelectMany(each => each.Paths))} "
            + "afterwards, as a join without a pipeline costs much less for each row.");
    }
}
