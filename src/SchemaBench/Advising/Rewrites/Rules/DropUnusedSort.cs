namespace SchemaBench.Advising;

/// <summary>
/// Before: sort, group with a sum.
/// After: group with a sum.
/// Sound if the rows are only counted or totalled, which gives the same in any order.
/// </summary>
internal sealed class DropUnusedSort : PipelineRewrite
{
    public override string Id => "drop-unused-sort";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query[at].Name != "$sort" || !RowOrder.IsLost(query.StagesAfter(at)))
        {
            return null;
        }

        return Changed(
            query.Splice(at, 1),
            $"Leave out the sort by {Listed(query[at].Fields.Names)}, as the rows are only counted or totalled.");
    }
}
