using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, then only the first items of its list, or whether it has any.
/// After: lookup with a limit in its pipeline.
/// Sound if the list has no other use.
/// </summary>
internal sealed class LimitInsideJoin : PipelineRewrite
{
    public override string Id => "limit-inside-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Unwinds: false, ForeignField: not "_id" } join
            || join.Stages.Any(stage => stage.Name is "$limit" or "$count" or "$group"))
        {
            return null;
        }

        int? ItemsNeeded(BsonValue use) =>
            ListQuestions.HoldsForItems(use, join.As) is null ? ListQuestions.ItemsTaken(use, join.As) : 1;
        var uses = new ListUses(
            query.StagesAfter(at),
            join.As,
            use => ItemsNeeded(use) is not null,
            use => ListQuestions.HoldsForItems(use, join.As) is not null);
        if (uses.IsEmpty)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        var most = uses.InExpressions.Max(ItemsNeeded) ?? 1;
        return Changed(
            query.Splice(at, 1, join.Appending(new Stage("$limit", most))),
            $"Stop the join to {join.From} after {(most == 1 ? "its first match" : $"{most} matches")}, "
            + $"as no more of {join.As} is needed.");
    }
}
