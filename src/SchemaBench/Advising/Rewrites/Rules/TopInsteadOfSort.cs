using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Keeps each group's best row with <c>$top</c>, instead of sorting all rows for <c>$first</c>.</summary>
internal sealed class TopInsteadOfSort : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var (sort, group) = (query[at], query[at + 1]);
        if (sort.Name != "$sort" || group.Name != "$group")
        {
            return null;
        }

        var fields = group.Fields.MapValues(value => value == group.Fields["_id"] ? value : value.AsCall().Name switch
        {
            "$first" => Doc("$top", Doc("sortBy", sort.Fields).Add("output", value[0])),
            "$last" => Doc("$bottom", Doc("sortBy", sort.Fields).Add("output", value[0])),
            _ => value,
        });
        var others = new BsonDocument(group.Fields.Where(field => fields[field.Name] == field.Value));
        return fields != group.Fields && RowOrder.IsLost([new Stage("$group", others)])
            && sort.Fields.Names.All(key => data.NoArray(Origin.Of(query, at, key)))
            ? new(
                query.Splice(at, 2, new Stage("$group", fields)),
                $"Keep the best row of each group by {Listed(sort.Fields.Names)} while grouping, "
                + "instead of sorting all rows first.")
            : null;
    }
}
