using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: sort by a time, group by a key with $first, $last, $top or $max.
/// After: sort by the key and the time, group with only $first. The server then skips from key to key in an index.
/// Sound if all accumulators take the same row, and no field of the new order is an array.
/// </summary>
internal sealed class FirstOfEachGroup : PipelineRewrite
{
    public override string Id => "first-of-each-group";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var (group, isSorted) = (query[at], query[at - 1].Name == "$sort");
        var start = isSorted ? at - 1 : at;
        if (group.GroupKeys is not [var only] || only.AsPath() is not { } key
            || query.Stages[..start].Any(stage => stage.Name != "$match"))
        {
            return null;
        }

        var given = isSorted ? query[start].Fields : [];
        var firsts = group.Accumulators.Select(field => AsFirst(field, given.With(key, null))).ToList();
        var allFirst = group.Accumulators.All(field => field.Value.AsCall().Name == "$first");
        if (!firsts.Exists(first => first.Order?.ElementCount > 0) || (allFirst && given.FirstName() == key))
        {
            return null;
        }

        if (firsts.Find(first => first.Order is null).Name is { } other)
        {
            return Declined($"the $group needs all of its rows for {other}");
        }

        if (firsts.Select(first => first.Order).Distinct().ToList() is not [{ } order])
        {
            return Declined("the fields of the $group may come from different rows");
        }

        // An array sorts by its least or its greatest item, depending on the direction.
        var sort = Doc(key, given.GetValue(key, 1)).AddRange(order.With(key, null));
        var reordered = allFirst ? [key] : sort.Names;
        if (!data.ComparesBytes() || !reordered.All(name => data.NoArray(new(query.Collection, name))))
        {
            return Declined(data.WhyNot);
        }

        // A key that is a document tells null from missing, which a sort mixes.
        if (group.Fields["_id"].IsObject() && !data.NeverNull(new(query.Collection, key)))
        {
            return Declined(data.WhyNot);
        }

        var fields = Doc("_id", group.Fields["_id"])
            .AddRange(firsts.Select(first => new BsonElement(first.Name, Doc("$first", first.Value))));
        return Changed(
            query.Splice(start, at + 1 - start, new Stage("$sort", sort), new Stage("$group", fields)),
            $"Sort by {key} and then {Listed(order.Names)}, and take the first of each group, "
            + $"so that an index can skip to one document of {query.Collection} for each {key}.");
    }

    /// <summary>An accumulator as the first value in some order. The order is null if it is no such value.</summary>
    private static (string Name, BsonDocument? Order, BsonValue Value) AsFirst(BsonElement field, BsonDocument given) =>
        (field.Value.AsCall().Name, field.Value[0]) switch
        {
            ("$first", var value) => (field.Name, given, value),
            ("$last", var value) => (field.Name, Reversed(given), value),
            ("$top" or "$bottom", BsonDocument top) call when top.Document("sortBy") is { } order =>
                (field.Name, call.Name == "$top" ? order : Reversed(order), top.GetValue("output", BsonNull.Value)),
            ("$max", var value) when value.AsPath() is { } path =>
                (field.Name, given.FirstName() == path && given[0].IsNumber(-1) ? given : Doc(path, -1), value),
            _ => (field.Name, null, field.Value),
        };

    private static BsonDocument? Reversed(BsonDocument sort) =>
        sort.Values.All(way => way.IsNumeric) ? sort.MapValues(way => -way.ToInt32()) : null;
}
