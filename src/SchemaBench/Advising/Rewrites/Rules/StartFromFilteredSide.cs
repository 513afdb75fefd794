using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>
/// Starts a chain of joins from another of its collections: one that is filtered, or the many side of a join whose
/// rows are then grouped. The place picks the collection, in the order in which they are joined.
/// </summary>
internal sealed class StartFromFilteredSide : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (query.IsInsideJoin || data.IsCollated)
        {
            return null;
        }

        var tree = JoinTree.Read(query, data);
        if (tree.Tables.ElementAtOrDefault(at + 1) is not { } start)
        {
            return null;
        }

        var order = new JoinOrder(tree, start);
        var strength = order.Strength(start);
        var isGrouped = tree.Links.Exists(link => link.To == start && link is { Local: "_id", Foreign: not "_id" })
            && tree.Rest.Exists(stage => stage.Name == "$group") && tree.Tests.Count == 0;
        var turned = order.Links.Except(tree.Links);
        if ((strength == 0 && !isGrouped)
            || new JoinWriter(tree, order, start).Write() is not { } written
            || !RowOrder.MayChange(query, 0, data)
            || !turned.All(link => data.JoinsBothWays(new(link.From.Collection, link.Local))
                && data.JoinsBothWays(new(link.To.Collection, link.Foreign))))
        {
            return null;
        }

        var others = Syntax.Listed(order.Links.Select(link => link.To.Collection));
        var reason = strength > 0
            ? $"Start from the {start.Collection} that pass their filter, and join {others} only to those."
            : $"Start from {start.Collection}, which can then be grouped before the join to {others}.";
        return new(written, reason) { Promise = strength };
    }
}
