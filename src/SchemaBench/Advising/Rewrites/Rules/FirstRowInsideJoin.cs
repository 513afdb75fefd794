using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, sort by a joined field, group that takes the first.
/// After: the same, with a sort and a limit of 1 in the pipeline of the lookup.
/// Sound if the group takes nothing but firsts, and all matches of a row fall into one group.
/// </summary>
internal sealed class FirstRowInsideJoin : PipelineRewrite
{
    public override string Id => "first-row-inside-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { Unwinds: true, ForeignField: not "_id" } join
            || join.Stages.Any(stage => stage.Name == "$limit"))
        {
            return null;
        }

        var filters = join.Kind == JoinKind.Inner && query[join.End].Name == "$match" ? 1 : 0;
        var (sort, group) = (query[join.End + filters], query[join.End + filters + 1]);
        var order = new BsonDocument(sort.Fields.Where(key => key.Name.Overlaps(join.As)));
        if (sort.Name != "$sort" || group.Name != "$group" || order.ElementCount == 0)
        {
            return null;
        }

        if (group.Accumulators.FirstOrDefault(field => field.Value.AsCall().Name != "$first").Name is { } other)
        {
            return Declined($"the $group needs more than its first row for {other}");
        }

        if (Expressions.Paths(group.Fields["_id"]).FirstOrDefault(join.As.Overlaps) is { } joinedKey)
        {
            return Declined($"the $group's key reads {joinedKey}, which the join adds");
        }

        var into = Renaming.Into(join.As);
        if (into.Apply(query[join.End].Conjuncts) is not { } conjuncts
            || into.Apply(new Stage("$sort", order)) is not { } inside)
        {
            return Declined($"the filter or the sort after the join reads more than the fields of {join.As}");
        }

        var lookup = join.Appending([.. Filters.Match(conjuncts), inside, new("$limit", 1)]);
        return Changed(
            query.Splice(join.End, filters).Splice(at, 1, lookup),
            $"Join only the first of the {join.From} by {Listed(inside.Fields.Names)}, as the $group keeps no other.");
    }
}
