using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, then a $sortArray of its list.
/// After: lookup with a sort in its pipeline.
/// Sound if the list has no other use, and no key is an array or null, which the two sort differently.
/// </summary>
internal sealed class SortInsideJoin : PipelineRewrite
{
    public override string Id => "sort-inside-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Kind: JoinKind.List } join)
        {
            return null;
        }

        BsonDocument? OrderIn(BsonValue use) =>
            ListQuestions.ArgumentsOf("$sortArray", use, join.As)?.Document("sortBy");
        var uses = new ListUses(query.StagesAfter(at), join.As, use => OrderIn(use) is not null);
        if (uses.IsEmpty)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        if (uses.InExpressions.Select(OrderIn).Distinct().ToList() is not [{ } order])
        {
            return Declined($"{join.As} is sorted in several ways");
        }

        var keys = order.Names.Select(key => Origin.Of(Query.Inside(join), join.Stages.Length, key));
        if (!keys.All(key => data.NoArray(key) && data.NeverNull(key)))
        {
            return Declined(data.WhyNot);
        }

        var lookup = join.Appending(new Stage("$sort", order));
        return Changed(
            query.ReplaceFrom(at, [lookup, .. uses.ReplaceExpressions(_ => "$" + join.As)]),
            $"Sort the {join.From} by {Listed(order.Names)} inside the join, where an index can give that order.");
    }
}
