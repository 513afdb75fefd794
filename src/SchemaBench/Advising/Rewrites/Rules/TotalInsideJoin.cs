using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Counts or totals inside a join, where its rows are used for nothing else.</summary>
internal sealed class TotalInsideJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Kind: JoinKind.List, Foreign: not "_id" } join
            || join.Inside.Stages.LastOrDefault()?.Name is "$limit" or "$count" or "$group")
        {
            return null;
        }

        // The list then has one item or none, and the same operator gives the same for both.
        var totals = new BsonDocument();
        BsonValue Total(string name, string how, BsonValue of)
        {
            var total = Doc(how, of);
            name = totals.FirstOrDefault(each => each.Value == total).Name ?? name.Unlike([.. totals.Names, "_id"]);
            totals[name] = total;
            return Doc(how, $"${join.As}.{name}");
        }

        BsonValue? Known(BsonValue use) => use.AsCall() switch
        {
            _ when ListUses.IsSize(use, join.As) => Total("count", "$sum", 1),
            ("$sum" or "$min" or "$max" or "$avg", _) call when use[0].AsPath() is { } path && path.IsBelow(join.As) =>
                Total(path.LastName(), call.Name, "$" + path.Below(join.As)),
            _ => null,
        };

        var rest = ListUses.Replace(query.Stages[(at + 1)..], join.As, Known, test =>
            ListUses.TestsForAny(test, join.As) is null ? null : test);
        var counts = totals == Doc("count", Doc("$sum", 1));
        var inside = counts ? new Stage("$count", "count") : new("$group", Doc("_id", BsonNull.Value).AddRange(totals));
        return rest is null || totals.ElementCount == 0
            ? null
            : new(
                query.From(at, [join.Adding(inside), .. rest]),
                $"{(counts ? "Count" : "Total")} the {join.From} inside the join, instead of copying them all into "
                + $"{join.As}.");
    }
}
