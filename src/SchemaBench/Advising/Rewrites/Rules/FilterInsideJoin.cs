using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, then a $filter of its list.
/// After: lookup with that test in its pipeline.
/// Sound if the list has no other use, and the test reads only the item.
/// </summary>
internal sealed class FilterInsideJoin : PipelineRewrite
{
    public override string Id => "filter-inside-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Kind: JoinKind.List } join)
        {
            return null;
        }

        BsonDocument? FilterIn(BsonValue use) => ListQuestions.ArgumentsOf("$filter", use, join.As);
        var uses = new ListUses(query.StagesAfter(at), join.As, use => FilterIn(use) is not null);
        if (uses.IsEmpty)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        if (uses.InExpressions.Select(FilterIn).Distinct().ToList() is not [{ } filter])
        {
            return Declined($"{join.As} is filtered in several ways");
        }

        if (filter.Contains("limit") || filter.GetValue("cond", null) is not { } test)
        {
            return Declined($"the $filter of {join.As} is more than a test");
        }

        // A variable that the test declares might hide the item's.
        var item = "$$" + (filter.Text("as") ?? "this");
        if (test.Mentions("input", "vars") || !Expressions.References(test).All(each => each.IsBelow(item)))
        {
            return Declined($"the $filter of {join.As} does more than compare the fields of an item");
        }

        var inside = new Renaming(_ => null) { Variables = new Dictionary<string, string> { [item] = "" } };
        var lookup = join.Appending(Filters.Match(Predicate.Expr(inside.ApplyToExpression(test)!)));
        return Changed(
            query.ReplaceFrom(at, [lookup, .. uses.ReplaceExpressions(_ => "$" + join.As)]),
            $"Filter the {join.From} inside the join, instead of fetching them all and filtering {join.As}.");
    }
}
