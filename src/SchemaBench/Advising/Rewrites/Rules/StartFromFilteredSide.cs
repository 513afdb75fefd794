namespace SchemaBench.Advising;

/// <summary>
/// Before: orders, lookup customers, unwind, match on the customer.
/// After: customers, match, lookup orders, unwind. It also starts from the many side of a join whose rows are then
/// grouped.
/// Sound if the joins are inner ones, each key matches the same from both sides, and the order of the rows doesn't
/// matter.
/// </summary>
internal sealed class StartFromFilteredSide : PipelineRewrite
{
    public override string Id => "start-from-filtered-side";

    public override Offer Offer => Offer.AsStart;

    /// <summary>Here <paramref name="at"/> picks one of the joined collections, as a join may be in another.</summary>
    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.IsInsideJoin)
        {
            return null;
        }

        var tree = JoinTree.Read(query, data);
        if (tree.Tables.ElementAtOrDefault(at + 1) is not { } start)
        {
            return null;
        }

        var order = new JoinOrder(tree, start);
        var selectivity = order.Selectivity(start);
        if (selectivity == 0 && !IsGroupedManySide(start, tree))
        {
            return null;
        }

        if (new JoinWriter(tree, order, start).Write() is not { } written)
        {
            return Declined("a join projects its rows, which can't be put back into the shape that later stages see");
        }

        if (!RowOrder.MayChange(query, 0, data))
        {
            return Declined(RowOrder.Matters);
        }

        var turnedKeys = order.Links.Except(tree.Links).SelectMany(link =>
            new Origin[] { new(link.From.Collection, link.Local), new(link.To.Collection, link.Foreign) });
        if (!data.ComparesBytes() || !turnedKeys.All(key => MatchesBothWays(key, data)))
        {
            return Declined(data.WhyNot);
        }

        var others = Listed(order.Links.Select(link => link.To.Collection));
        var reason = selectivity > 0
            ? $"Start from the {start.Collection} that pass their filter, and join {others} only to those."
            : $"Start from {start.Collection}, which can then be grouped before the join to {others}.";
        return Changed(written, reason) with { Promise = selectivity };
    }

    private static bool IsGroupedManySide(JoinTable table, JoinTree tree) => tree.Conjuncts.Count == 0
        && tree.Links.Exists(link => link.To == table && link is { Local: "_id", Foreign: not "_id" })
        && tree.Rest.Exists(stage => stage.Name == "$group");

    /// <summary>Whether a join matches it the same way as its local and as its foreign field.</summary>
    private static bool MatchesBothWays(Origin key, Premises data) =>
        data.NoArray(key) || (data.ListOf(key, documents: false) && data.Assume(Assumptions.NeverEmpty(key)));
}
