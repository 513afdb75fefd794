using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>Makes the joins that filter before those that only add fields.</summary>
internal sealed class FilteredJoinsFirst : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var filtering = Join.Find(query, at) is { Kind: JoinKind.Inner, Selects: true } join ? join : null;
        return (filtering is not null || query[at].Name == "$match") && Postponing.Until(
            query,
            filtering?.End ?? at + 1,
            stage => stage.Name == "$match",
            other => !other.Unwinds || !other.Selects) is var (moved, joined)

            // Two joins that both multiply the rows give them in another order.
            && RowOrder.MayChange(query, at, data)
            ? new(moved, $"Join {joined} later, when the filters on the other joins have left fewer rows.")
            : null;
    }
}
