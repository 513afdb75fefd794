using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, then the size of its list or a total of a field.
/// After: lookup with a count or a group in its pipeline, then the same operator on that.
/// Sound if the list has no other use. It then has one item or none, which gives the same total as all did.
/// </summary>
internal sealed class TotalInsideJoin : PipelineRewrite
{
    public override string Id => "total-inside-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Kind: JoinKind.List, ForeignField: not "_id" } join
            || join.Stages.LastOrDefault()?.Name is "$limit" or "$count" or "$group")
        {
            return null;
        }

        var uses = new ListUses(
            query.StagesAfter(at),
            join.As,
            use => Accumulator(use, join.As) is not null,
            use => ListQuestions.HoldsForItems(use, join.As) is not null);
        if (uses.InExpressions.Count == 0)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        var names = new Dictionary<BsonDocument, string>();
        foreach (var total in uses.InExpressions.Select(use => Accumulator(use, join.As)!).Distinct())
        {
            var name = total[0].AsPath() is { } path ? NewNames.Word($"{total.FirstName()}.{path}") : "count";
            names[total] = CodeNames.FirstFree(names.Values, name);
        }

        var onlyCounts = names.Values.SequenceEqual(["count"]);
        var totals = names.Select(each => new BsonElement(each.Value, each.Key));
        Stage inside = onlyCounts ? new("$count", "count") : new("$group", Doc("_id", BsonNull.Value).AddRange(totals));
        var later = uses.ReplaceExpressions(use =>
        {
            var total = Accumulator(use, join.As)!;
            return Doc(total.FirstName(), $"${join.As}.{names[total]}");
        });
        return Changed(
            query.ReplaceFrom(at, [join.Appending(inside), .. later]),
            $"{(onlyCounts ? "Count" : "Total")} the {join.From} inside the join, instead of copying them all into "
            + $"{join.As}.");
    }

    /// <summary>What gives the same in a <c>$group</c> of the list's items; null if nothing does.</summary>
    private static BsonDocument? Accumulator(BsonValue use, string list)
    {
        if (ListQuestions.IsSize(use, list))
        {
            return Doc("$sum", 1);
        }

        var name = use.AsCall().Name;
        return name is "$sum" or "$min" or "$max" or "$avg" && use[0].AsPath() is { } path && path.IsBelow(list)
            ? Doc(name, "$" + path.Below(list))
            : null;
    }
}
