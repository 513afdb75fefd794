using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, match where some item of its list passes a test, or none does.
/// After: lookup with that test in its pipeline, match where the list has items, or none.
/// Sound if the list has no other use.
/// </summary>
internal sealed class ExistsInsideJoin : PipelineRewrite
{
    public override string Id => "exists-inside-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Kind: JoinKind.List, ForeignField: not "_id" } join)
        {
            return null;
        }

        var uses = new ListUses(query.StagesAfter(at), join.As, inFilter: use => ItemTest(use, join.As) is not null);
        if (uses.IsEmpty)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        if (uses.InFilters.Distinct().ToList() is not [var only])
        {
            return Declined($"{join.As} is tested in several ways, which different items may pass");
        }

        var (conjuncts, wantsSome) = ItemTest(only, join.As)!.Value;
        Predicate left = wantsSome ? new(join.As, "$ne", new BsonArray()) : new(join.As, "$size", 0);
        return Changed(
            query.ReplaceFrom(at, [join.Appending(Filters.Match(conjuncts)), .. uses.ReplacePredicates(_ => left)]),
            $"Test {Listed(conjuncts.SelectMany(each => each.Paths))} inside the join, "
            + $"so that it fetches only the {join.From} that pass.");
    }

    /// <summary>What a predicate asks of an item, and whether some item must pass or none may; else null.</summary>
    private static (List<Predicate> Conjuncts, bool WantsSome)? ItemTest(Predicate predicate, string list)
    {
        if (predicate.Field?.HasNumber() == false && Renaming.Into(list).Apply(predicate) is { } onItem)
        {
            if (onItem.Operator == "$ne" && onItem.Value.IsConstant())
            {
                return ([onItem with { Operator = "$eq" }], false);
            }

            return onItem.RejectsMissing ? ([onItem], true) : null;
        }

        var isNegated = predicate.Operator == "$not";
        var call = (isNegated ? predicate.Value : predicate.Operators).AsCall();
        return predicate.Field == list && call is ("$elemMatch", [var filter]) && filter.IsObject()
            ? (Filters.Conjuncts(filter), !isNegated)
            : null;
    }
}
