using SchemaBench.Queries;
namespace SchemaBench.Advising.Rewrites;

/// <summary>Joins only the rows that are left after a <c>$limit</c>.</summary>
internal sealed class PageThenJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data) =>
        query[at].Name == "$limit" && Postponing.Until(
            query,
            at + 1,
            stage => stage.Name is "$match" or "$sort" or "$skip" or "$limit" or "$unwind",
            join => data.KeepsRows(query, join)) is var (moved, joined)
            ? new(moved, $"Cut the rows down to the page first, and join {joined} only to the rows on it.")
            : null;
}
