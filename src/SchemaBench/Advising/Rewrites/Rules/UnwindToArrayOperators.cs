using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: unwind a list, match on its items, group by _id.
/// After: match, set the list to a $filter of it, project with $sum, $size or $map.
/// Sound if each group is one document, the field always holds a list, and each test means the same in an expression.
/// </summary>
internal sealed class UnwindToArrayOperators : PipelineRewrite
{
    private const string Item = "$$item";

    public override string Id => "unwind-to-array-operators";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var conjuncts = query[at + 1].Conjuncts;
        var end = at + (conjuncts.Count > 0 ? 3 : 2);
        var (group, preservesEmpty) = (query[end - 1], query[at].PreservesEmpty);
        var id = group.GroupKeys.Select(key => Origin.Of(query, at, key.AsPath()))
            .FirstOrDefault(key => key is { Join: null, Path: "_id" });
        if (query[at].UnwoundPath is not { } list || id is null || !group.Accumulators.Any()
            || Paths(group.Fields["_id"]).Any(list.Overlaps))
        {
            return null;
        }

        if (list.Contains('.'))
        {
            return Declined($"{list} is inside another field");
        }

        if (query.Stages[..at].FirstOrDefault(stage => !GivesEachRowOnce(stage)) is { } earlier)
        {
            return Declined($"after the earlier {earlier.Name}, several rows may have the same _id");
        }

        if (preservesEmpty && conjuncts.Count > 0)
        {
            return Declined($"the filter also sees the documents whose {list} is empty");
        }

        if (Renaming.Into(list).Apply(conjuncts) is not { } onItem)
        {
            return Declined($"the filter reads more than the fields of an item of {list}");
        }

        var fields = new BsonDocument().Add("_id", group.Fields["_id"], group.Fields["_id"] != "$_id");
        foreach (var accumulator in group.Accumulators)
        {
            if (OnList(accumulator.Value, list, preservesEmpty) is not { } value)
            {
                return Declined($"no array operator gives what the $group computes for {accumulator.Name}");
            }

            fields[accumulator.Name] = value;
        }

        var join = query.JoinEndingAt(at + 1);
        if (join is null && onItem.Find(test => !HasExpression(test)) is { } other)
        {
            return Declined($"$filter has no test that means the same as {other}");
        }

        if (!data.Unique(id) || (join is null && !AreItemsPlain(query, at, onItem, data)))
        {
            return Declined(data.WhyNot);
        }

        Stage[] nonEmpty = preservesEmpty ? [] : Filters.Match(new Predicate(list + ".0", "$exists", true));
        Stage[] before = join is not null ? [join.Appending(Filters.Match(onItem)), .. nonEmpty]
            : onItem.Count > 0 ? Filtered(list, onItem)
            : nonEmpty;
        var start = join?.Start ?? at;
        return Changed(
            query.Splice(start, end - start, [.. before, new("$project", fields)]),
            $"Work on {list} with array operators, instead of unwinding it and grouping it back.");
    }

    private static bool GivesEachRowOnce(Stage stage) =>
        stage.IsOneToOne || stage.Name is "$match" or "$sort" or "$limit" or "$skip";

    private static bool HasExpression(Predicate test) =>
        test is { Field: not null } and ({ IsRange: true } or { Operator: "$eq" or "$ne" })
        && Literal(test.Value).AsValue() is not null;

    /// <summary>Whether the stored field is a list, in whose items the tests mean the same as expressions.</summary>
    private static bool AreItemsPlain(Query query, int at, List<Predicate> onItem, Premises data)
    {
        var list = query[at].UnwoundPath!;
        var (origin, orNull) = (Origin.Of(query, at, list), !query[at].PreservesEmpty);
        if (!data.ListOf(origin, documents: true, orNull))
        {
            return onItem.Count == 0 && data.ListOf(origin, documents: false, orNull);
        }

        return onItem.TrueForAll(test =>
        {
            // With items of one type, a bound of another type is no trouble: no row gets past $elemMatch.
            var field = Origin.Of(query, at + 1, list.Then(test.Field!));
            string[] types = TypeOf(test.Value) is { } known ? [known] : ["number", "date", "string"];
            return test.IsRange
                ? types.Any(type => data.Typed(field, type))
                : data.NoArray(field) && (!test.Value.IsParameter() || data.NeverNull(field));
        });
    }

    /// <summary>The stages that leave only the wanted items of a stored list, and only the rows with any.</summary>
    private static Stage[] Filtered(string list, List<Predicate> onItem)
    {
        var tests = onItem.ConvertAll(test => Call(test.Operator, Item.Then(test.Field!), Literal(test.Value)));
        var condition = tests is [var only] ? only : Call("$and", tests);
        return
        [
            .. Filters.Match(new Predicate(list, "$elemMatch", Filters.AllOf(onItem))),
            new("$set", Doc(list, Doc("$filter", ForEachItem(list).Add("cond", condition)))),
        ];
    }

    private static BsonDocument ForEachItem(string list) => Doc("input", "$" + list).Add("as", Item[2..]);

    /// <summary>What an accumulator gives for the rows of one document; null if there is no such expression.</summary>
    private static BsonValue? OnList(BsonValue accumulator, string list, bool preservesEmpty)
    {
        var (name, value) = (accumulator.AsCall().Name, accumulator[0]);
        var each = value.Replace(part =>
            part.AsPath() is { } path && path.IsWithin(list) ? Item.Then(path.Below(list)) : (BsonValue?)null);
        if (Paths(each).Any(list.Overlaps) || value.Mentions("as", "vars") || value.IsBsonArray)
        {
            return null;
        }

        if (name == "$count" || (name == "$sum" && value.IsNumber(1)))
        {
            var size = Doc("$size", "$" + list);
            return preservesEmpty ? Call("$max", size, 1) : size;
        }

        var items = value.AsPath()?.IsWithin(list) == true ? value
            : preservesEmpty ? null
            : Doc("$map", ForEachItem(list).Add("in", each));
        return name switch
        {
            "$first" or "$last" when each == value => Call("$ifNull", value, BsonNull.Value),
            "$sum" or "$min" or "$max" or "$avg" when items is not null => Doc(name, items),

            // $map gives null for a missing value, which $push skips.
            "$push" when items == value || value.IsObject() => items,
            _ => null,
        };
    }
}
