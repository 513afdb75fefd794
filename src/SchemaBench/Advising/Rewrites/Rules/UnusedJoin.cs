using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>Drops a join whose result nothing reads, as in a count.</summary>
internal sealed class UnusedJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data) =>
        Join.Find(query, at) is { } join && !query.Stages[join.End..].Use(join.As)

        // Storing a list inside a field turns that field into a document, unless it is one.
        && (join.As.Parent() == "" || Origin.Of(query, at, join.As.Parent().Then("_id")) is
        { Field: "_id", IsOptional: false })
        && data.KeepsRows(query, join)
            ? new(query.Splice(at, join.Length), $"Leave out the join to {join.From}, as nothing uses {join.As}.")
            : null;
}
