using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: sort, group with $first or $last.
/// After: group with $top or $bottom.
/// Sound if no other accumulator depends on the order, and no key of the sort is an array.
/// </summary>
internal sealed class SortToTop : PipelineRewrite
{
    public override string Id => "sort-to-top";

    public override Offer Offer => Offer.Alone;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var (sort, group) = (query[at], query[at + 1]);
        var ends = group.Accumulators.Where(field => field.Value.AsCall().Name is "$first" or "$last").ToList();
        if (sort.Name != "$sort" || ends.Count == 0)
        {
            return null;
        }

        if (group.Accumulators.Except(ends).FirstOrDefault(field => !RowOrder.IsIgnoredBy(field)).Name is { } other)
        {
            return Declined($"the $group also needs the order of its rows for {other}");
        }

        if (!sort.Fields.Names.All(key => data.NoArray(Origin.Of(query, at, key))))
        {
            return Declined(data.WhyNot);
        }

        var fields = group.Fields;
        foreach (var end in ends)
        {
            var name = end.Value.AsCall().Name == "$first" ? "$top" : "$bottom";
            fields = fields.With(end.Name, Doc(name, Doc("sortBy", sort.Fields).Add("output", end.Value[0])));
        }

        return Changed(
            query.Splice(at, 2, new Stage("$group", fields)),
            $"Keep the best row of each group by {Listed(sort.Fields.Names)} while grouping, "
            + "instead of sorting all rows first.");
    }
}
