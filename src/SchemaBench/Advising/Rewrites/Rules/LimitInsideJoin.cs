using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Stops a join early where only its first rows are used, or whether it has any.</summary>
internal sealed class LimitInsideJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Unwinds: false, Foreign: not "_id" } join
            || join.Inside.Stages.Any(stage => stage.Name is "$limit" or "$count" or "$group"))
        {
            return null;
        }

        var most = 1;
        BsonValue? Known(BsonValue use)
        {
            var taken = ListUses.AsksForAny(use, join.As) is null ? ListUses.Taken(use, join.As) : 1;
            most = Math.Max(most, taken ?? 1);
            return taken is null ? null : use;
        }

        return ListUses.Replace(
            query.Stages[(at + 1)..],
            join.As,
            Known,
            test => ListUses.TestsForAny(test, join.As) is null ? null : test) is null
            ? null
            : new(
                query.Splice(at, 1, join.Adding(new Stage("$limit", most))),
                $"Stop the join to {join.From} after {(most == 1 ? "its first match" : $"{most} matches")}, "
                + $"as no more of {join.As} is needed.");
    }
}
