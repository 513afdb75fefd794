using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Keeps only the first or last rows of a group, where all are pushed and the others never used.</summary>
internal sealed class FirstInsteadOfPush : IRewrite
{
    public Step? At(Query query, int at, Premises data) =>
        (query[at].Name == "$group" ? query[at].Accumulators() : [])
        .Where(field => field.Value.AsCall().Name == "$push")
        .Select(field => Shorten(query, at, field.Name, field.Value[0], data))
        .FirstOrDefault(step => step is not null);

    private static Step? Shorten(Query query, int at, string list, BsonValue item, Premises data)
    {
        var (fields, later) = (query[at].Fields, query.Stages[(at + 1)..]);
        var count = $"{list}Count".Unlike(fields.Names);
        var (most, counted) = (0, false);
        Stage[]? Replace(Func<BsonValue, BsonValue?> change) => ListUses.Replace(later, list, change);
        Stage[]? OnlyEnd(Func<BsonValue, BsonValue?> end) =>
            Replace(use => end(use) is { } of && of.AsPath() == list ? of : null);
        BsonValue? FewOrSize(BsonValue use)
        {
            most = Math.Max(most, ListUses.Taken(use, list) ?? 0);
            counted |= ListUses.IsSize(use, list);
            return ListUses.IsSize(use, list) ? "$" + count : ListUses.Taken(use, list) is null ? null : use;
        }

        if (OnlyEnd(ListUses.FirstOf) is { } afterFirst)
        {
            (fields, later) = (fields.With(list, Doc("$first", item)), afterFirst);
        }
        else if (OnlyEnd(ListUses.LastOf) is { } afterLast)
        {
            (fields, later) = (fields.With(list, Doc("$last", item)), afterLast);
        }
        else if (Replace(FewOrSize) is { } afterFew && !(counted && later.Use(count)))
        {
            fields = fields
                .With(list, most > 0 ? Doc("$firstN", Doc("input", item).Add("n", most)) : null)
                .With(count, counted ? Doc("$sum", 1) : null);
            later = afterFew;
        }
        else
        {
            return null;
        }

        // $push skips a missing value, where the others take it as null.
        return item == "$$ROOT" || item.IsObject()
            || (Origin.Of(query, at, item.AsPath()) is { } origin && data.Present(origin)
                && (origin.Field.Parent() == "" || data.NoArray(origin)))
            ? new(
                query.From(at, [new("$group", fields), .. later]),
                $"Keep only what is used of {list} while grouping, instead of pushing every row into it.")
            : null;
    }
}
