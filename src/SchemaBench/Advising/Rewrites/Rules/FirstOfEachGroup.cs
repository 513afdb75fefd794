using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>
/// Asks for the latest or earliest row of each group in the form for which the server skips from key to key in an
/// index: a sort that starts with the group's key, and only <c>$first</c>.
/// </summary>
internal sealed class FirstOfEachGroup : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var (group, sorted) = (query[at], query[at - 1].Name == "$sort");
        var start = sorted ? at - 1 : at;
        if (group.Name != "$group" || group.Keys() is not [var only] || only.AsPath() is not { } key || data.IsCollated
            || query.Stages[..start].Any(stage => stage.Name != "$match"))
        {
            return null;
        }

        var given = sorted ? query[start].Fields : [];
        var firsts = group.Accumulators().Select(field => AsFirst(field.Value, given.With(key, null))).ToList();
        if (firsts.Select(first => first.Order).Distinct().ToList() is not [{ ElementCount: > 0 } order])
        {
            return null;
        }

        var sort = Doc(key, given.GetValue(key, 1)).AddRange(order.With(key, null));
        var fields = Doc("_id", group.Fields["_id"]).AddRange(
            group.Accumulators()
                .Zip(firsts, (field, first) => new BsonElement(field.Name, Doc("$first", first.Value))));
        var allFirst = group.Accumulators().All(field => field.Value.AsCall().Name == "$first");

        // An array sorts by its least or its greatest item, depending on the direction.
        return !(allFirst && given.FirstName() == key)
            && (allFirst ? [key] : sort.Names).All(name => data.NoArray(new(query.Collection, name)))
            && (only == group.Fields["_id"] || data.Present(new(query.Collection, key)))
            ? new(
                query.Splice(start, at + 1 - start, new Stage("$sort", sort), new Stage("$group", fields)),
                $"Sort by {key} and then {Listed(order.Names)}, and take the first of each group, "
                + $"so that an index can skip to one document of {query.Collection} for each {key}.")
            : null;
    }

    /// <summary>The order in which the accumulator's value is the first; null if there is none.</summary>
    private static (BsonDocument? Order, BsonValue Value) AsFirst(BsonValue accumulator, BsonDocument given) =>
        (accumulator.AsCall().Name, accumulator[0]) switch
        {
            ("$first", var value) => (given, value),
            ("$last", var value) => (Reversed(given), value),
            ("$top" or "$bottom", BsonDocument top) call when top.Document("sortBy") is { } order =>
                (call.Name == "$top" ? order : Reversed(order), top.GetValue("output", BsonNull.Value)),
            ("$max", var value) when value.AsPath() is { } path =>
                (given.FirstName() == path && given[0].Is(-1) ? given : Doc(path, -1), value),
            _ => (null, accumulator),
        };

    private static BsonDocument? Reversed(BsonDocument sort) =>
        sort.Values.All(way => way.IsNumeric) ? sort.MapValues(way => -way.ToInt32()) : null;
}
