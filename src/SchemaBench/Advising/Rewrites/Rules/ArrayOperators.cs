using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Works on a list in place, where it is unwound and then grouped back into its document.</summary>
internal sealed class ArrayOperators : IRewrite
{
    private const string Item = "$$item";

    public Step? At(Query query, int at, Premises data)
    {
        var tests = query[at + 1].Tests();
        var end = at + (tests.Count > 0 ? 3 : 2);
        var (group, keepsEmpty) = (query[end - 1], query[at].KeepsEmpty());
        if (query[at].Unwound() is not { } list || list.Contains('.') || group.Name != "$group"
            || (keepsEmpty && tests.Count > 0) || Expressions.Paths(group.Fields["_id"]).Any(list.Overlaps)
            || !query.Stages[..at].All(stage =>
                stage.KeepsRows() || stage.Name is "$match" or "$sort" or "$limit" or "$skip"))
        {
            return null;
        }

        var fields = group.Accumulators().Select(field => (field.Name, Value: OnList(field.Value, list, keepsEmpty)))
            .ToList();
        if (fields.Exists(field => field.Value is null)
            || Renaming.Into(list).Filter(Filters.AllOf(tests)) is not { } filter
            || !group.Keys().Select(key => Origin.Of(query, at, key.AsPath()))
                .Any(key => key is { Join: null } && key.Field == "_id" && data.Unique(key)))
        {
            return null;
        }

        var key = group.Fields["_id"];
        var project = new Stage("$project", new BsonDocument().Add("_id", key, key != "$_id")
            .AddRange(fields.Select(field => new BsonElement(field.Name, field.Value))));
        Stage[] nonEmpty = keepsEmpty ? [] : Filters.Match(Doc(list + ".0", Doc("$exists", true)));
        var join = Join.EndingAt(query, at + 1);
        var before = fields.Count == 0 ? null
            : join is not null ? [join.Adding(Filters.Match(filter)), .. nonEmpty]
            : Stored(query, at, filter, nonEmpty, data);
        var start = join?.At ?? at;

        return before is null
            ? null
            : new(
                query.Splice(start, end - start, [.. before, project]),
                $"Work on {list} with array operators, instead of unwinding it and grouping it back.");
    }

    /// <summary>
    /// The stages that leave only the wanted items of a stored list, and only the rows that have any.
    /// </summary>
    private static Stage[]? Stored(Query query, int at, BsonDocument filter, Stage[] nonEmpty, Premises data)
    {
        var list = query[at].Unwound()!;
        var (origin, orNull) = (Origin.Of(query, at, list), nonEmpty.Length > 0);
        if (!data.ListOf(origin, documents: true, orNull))
        {
            return filter.ElementCount == 0 && data.ListOf(origin, documents: false, orNull) ? nonEmpty : null;
        }

        var conditions = Filters.Tests(filter).SelectMany(test => test.Operators().Select(comparison =>
            IsSameInExpression(Origin.Of(query, at + 1, list.Then(test.FirstName())), comparison, data)
            && !test.FirstName().StartsWith('$')
                ? Call(comparison.Name, Item.Then(test.FirstName()), comparison.Value)
                : null)).ToList();
        if (conditions.Count == 0 || conditions.Contains(null))
        {
            return conditions.Count == 0 ? nonEmpty : null;
        }

        var some = Doc(list, Doc("$elemMatch", filter));
        var condition = conditions is [var only] ? only : Call("$and", [.. conditions.OfType<BsonValue>()]);
        return
        [
            .. Filters.Match(query[at - 1].Tests().Contains(some) ? [] : [some]),
            new("$set",
                Doc(list, Doc("$filter", Doc("input", "$" + list).Add("as", Item[2..]).Add("cond", condition)))),
        ];
    }

    /// <summary>With items of one type, a bound of another type is no trouble: no row gets past $elemMatch.</summary>
    private static bool IsSameInExpression(Origin? field, BsonElement comparison, Premises data) =>
        (comparison.Value.IsConstant() || comparison.Value.IsParameter()) && comparison.Name switch
        {
            "$eq" or "$ne" => data.NoArray(field) && (comparison.Value.IsConstant() || data.Present(field)),
            "$gt" or "$gte" or "$lt" or "$lte" =>
                new[] { "number", "date", "string" }.Any(type => data.Typed(field, type)),
            _ => false,
        };

    /// <summary>What an accumulator gives for the rows of one document; null if there is no such expression.</summary>
    private static BsonValue? OnList(BsonValue accumulator, string list, bool keepsEmpty)
    {
        var (name, value) = (accumulator.AsCall().Name, accumulator[0]);
        var each = value.Replace(part =>
            part.AsPath() is { } path && path.IsWithin(list) ? Item.Then(path.Below(list)) : (BsonValue?)null);
        if (Expressions.Paths(each).Any(list.Overlaps) || value.Mentions("as", "vars") || value.IsBsonArray)
        {
            return null;
        }

        var size = Doc("$size", "$" + list);
        var items = value.AsPath()?.IsWithin(list) == true ? value
            : keepsEmpty ? null
            : Doc("$map", Doc("input", "$" + list).Add("as", Item[2..]).Add("in", each));
        return name switch
        {
            "$first" or "$last" when each == value => Call("$ifNull", value, BsonNull.Value),
            _ when name == "$count" || (name == "$sum" && value.Is(1)) => keepsEmpty ? Call("$max", size, 1) : size,
            "$sum" or "$min" or "$max" or "$avg" when items is not null => Doc(name, items),

            // $map gives null for a missing value, which $push skips.
            "$push" when items == value || value.IsObject() => items,
            _ => null,
        };
    }
}
