using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, group.
/// After: group by the local field, lookup, unwind, and group again where that is needed.
/// Sound if each key and each total reads one side of the join, and can be put together from partial groups.
/// </summary>
internal sealed class GroupThenJoin : PipelineRewrite
{
    public override string Id => "group-then-join";

    public override Offer Offer => Offer.TogetherAndAlone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var joins = new List<Join>();
        var end = at;
        while (query.JoinAt(end) is { } next)
        {
            joins.Add(next);
            end = query[next.End].Name == "$match" ? next.End + 1 : next.End;
        }

        // Rows that are grouped already hardly get fewer.
        if (joins.Count == 0 || query[end].Name != "$group" || query.Stages[..at].Any(stage => stage.Name == "$group"))
        {
            return null;
        }

        if (query.Stages[..at].Any(stage => stage.Name == "$sort"))
        {
            return Declined("the rows are sorted before the join, and grouping first would lose that order");
        }

        if (joins.Find(join => join.LocalField is null || join.Variables.ElementCount > 0) is { } other)
        {
            return Declined($"the join to {other.From} is not by a localField alone");
        }

        var early = new EarlyGroup(query, joins, end);
        if (early.Obstacle() is { } obstacle)
        {
            return Declined(obstacle);
        }

        if (early.Locals is not [var local])
        {
            return Declined($"the joins start from {Listed(early.Locals)}, and grouping by all would save few rows");
        }

        if (!RowOrder.MayChange(query, end, data))
        {
            return Declined(RowOrder.Matters);
        }

        if (!data.ComparesBytes() || early.Stages(data) is not { } stages)
        {
            return Declined(data.WhyNot);
        }

        return Changed(
            query.Splice(at, end + 1 - at, stages),
            $"Group by {local} first, and join {Listed(joins.Select(join => join.From))} "
            + "once for each group instead of once for each row.");
    }
}
