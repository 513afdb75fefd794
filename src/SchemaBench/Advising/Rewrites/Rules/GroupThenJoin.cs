using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Totals the rows for each key of a join first, so that each key is looked up once.</summary>
internal sealed class GroupThenJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var joins = new List<Join>();
        var end = at;
        for (; Join.Find(query, end) is not null || (query[end].Name == "$match" && end > at); end++)
        {
            if (Join.Find(query, end) is { } join)
            {
                joins.Add(join);
                end = join.End - 1;
            }
        }

        // Rows that are grouped already, or by two keys at once, hardly get fewer.
        return joins.Count > 0 && query[end].Name == "$group" && !data.IsCollated
            && joins.TrueForAll(join => join is { Local: not null, Variables.ElementCount: 0 })
            && !query.Stages[..at].Any(stage => stage.Name is "$sort" or "$group")
            && EarlyGroup.Plan(query, joins, end) is { Locals.Length: 1 } early && RowOrder.MayChange(query, end, data)
            && early.Stages(data) is { } stages
            ? new(
                query.Splice(at, end + 1 - at, stages),
                $"Group by {Listed(early.Locals)} first, and join {Listed(joins.Select(join => join.From))} "
                + "once for each group instead of once for each row.")
            : null;
    }
}
