using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup, unwind, count.
/// After: count.
/// Sound if no later stage needs what the join adds, and it gives one row for each that reaches it.
/// </summary>
internal sealed class DropUnusedJoin : PipelineRewrite
{
    public override string Id => "drop-unused-join";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { } join || query.Stages[join.End..].Need(join.As))
        {
            return null;
        }

        // Storing a list inside a field turns that field into a document, unless it is one.
        var parent = join.As.Parent();
        if (parent != "" && Origin.Of(query, at, parent.Then("_id")) is not { Path: "_id", IsOptional: false })
        {
            return Declined($"the join to {join.From} also turns {parent} into a document where it is none");
        }

        if (!data.IsOneToOne(query, join))
        {
            return Declined(data.WhyNot);
        }

        return Changed(query.Splice(at, join.Length), $"Leave out the join to {join.From}, as nothing uses {join.As}.");
    }
}
