using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: group that pushes every row, then only the first, the last, a few or the size of that list.
/// After: group with $first, $last, $firstN or a count.
/// Sound if the list has no other use, and the pushed value is never missing, which $push skips and the others take for
/// null.
/// </summary>
internal sealed class PushToFirst : PipelineRewrite
{
    public override string Id => "push-to-first";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data) => data.FirstChange(
        query[at].Accumulators.Where(field => field.Value.AsCall().Name == "$push"),
        field => Shorten(query, at, field.Name, data));

    private static Outcome? Shorten(Query query, int at, string list, Premises data)
    {
        bool IsFirst(BsonValue use) => FirstItemOf(use).AsPath() == list;
        bool IsLast(BsonValue use) => LastItemOf(use).AsPath() == list;
        bool IsSize(BsonValue use) => ListQuestions.IsSize(use, list);
        int? Taken(BsonValue use) => ListQuestions.ItemsTaken(use, list);

        var later = query.StagesAfter(at);
        var uses = new ListUses(later, list, use => IsLast(use) || IsSize(use) || Taken(use) > 0);
        if (uses.IsEmpty)
        {
            return null;
        }

        if (uses.Obstacle is { } obstacle)
        {
            return Declined(obstacle);
        }

        var found = uses.InExpressions;
        if (found.Exists(IsLast) && !found.TrueForAll(IsLast))
        {
            return Declined($"more of {list} is used than its last item");
        }

        var (fields, item) = (query[at].Fields, query[at].Fields[list][0]);
        var count = CodeNames.FirstFree(fields.Names, $"{list}Count", $"{list}Size");
        if (found.Exists(IsSize) && later.Need(count))
        {
            return Declined($"a count of {list} in the $group would show in the answer");
        }

        if (!IsNeverMissing(item, query, at, data))
        {
            return Declined(data.WhyNot);
        }

        if (found.TrueForAll(IsFirst) || found.TrueForAll(IsLast))
        {
            fields = fields.With(list, Doc(IsFirst(found[0]) ? "$first" : "$last", item));
            later = uses.ReplaceExpressions(_ => "$" + list);
        }
        else
        {
            fields = fields
                .With(list, found.Max(Taken) is { } most ? Doc("$firstN", Doc("input", item).Add("n", most)) : null)
                .With(count, found.Exists(IsSize) ? Doc("$sum", 1) : null);
            later = uses.ReplaceExpressions(use => IsSize(use) ? "$" + count : use);
        }

        return Changed(
            query.ReplaceFrom(at, [new("$group", fields), .. later]),
            $"Keep only what is used of {list} while grouping, instead of pushing every row into it.");
    }

    private static bool IsNeverMissing(BsonValue item, Query query, int at, Premises data)
    {
        if (item == "$$ROOT" || item.IsObject())
        {
            return true;
        }

        var field = Origin.Of(query, at, item.AsPath());
        return data.NeverNull(field) && (field!.Path.Parent() == "" || data.NoArray(field));
    }
}
