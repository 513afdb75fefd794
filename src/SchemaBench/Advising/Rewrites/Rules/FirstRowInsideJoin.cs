using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Joins only the best row, where all are unwound and sorted for a <c>$group</c> to keep the first.</summary>
internal sealed class FirstRowInsideJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Unwinds: true, Foreign: not "_id" } join
            || join.Inside.Stages.Any(stage => stage.Name == "$limit"))
        {
            return null;
        }

        var filtered = join.Kind == JoinKind.Inner && query[join.End].Name == "$match" ? 1 : 0;
        var (sort, group) = (query[join.End + filtered], query[join.End + filtered + 1]);
        if (sort.Name != "$sort" || group.Name != "$group"
            || group.Accumulators().Any(field => field.Value.AsCall().Name != "$first")
            || Expressions.Paths(group.Fields["_id"]).Any(join.As.Overlaps))
        {
            return null;
        }

        var keys = new BsonDocument(sort.Fields.Where(key => key.Name.Overlaps(join.As)));
        Stage[] moved = [.. query.Stages.Skip(join.End).Take(filtered), new("$sort", keys)];
        var inside = moved.Select(Renaming.Into(join.As).Stage).OfType<Stage>().ToList();
        return keys.ElementCount > 0 && inside.Count == moved.Length
            ? new(
                query.Splice(join.End, filtered).Splice(at, 1, join.Adding([.. inside, new("$limit", 1)])),
                $"Join only the first of the {join.From} by {Listed(inside[^1].Fields.Names)}, "
                + "as the $group keeps no other.")
            : null;
    }
}
