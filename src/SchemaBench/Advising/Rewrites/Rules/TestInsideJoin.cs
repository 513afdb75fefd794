using SchemaBench.Queries;
using MongoDB.Bson;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves a test of whether any joined row passes a filter into the join.</summary>
internal sealed class TestInsideJoin : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (Join.Find(query, at) is not { Kind: JoinKind.List, Foreign: not "_id" } join)
        {
            return null;
        }

        BsonDocument? only = null, filter = null;
        var rest = ListUses.Replace(query.Stages[(at + 1)..], join.As, _ => null, test =>
        {
            if (Read(test, join.As) is not var (wanted, any) || test != (only ??= test))
            {
                return null;
            }

            filter = wanted;
            return Doc(join.As, any ? Doc("$ne", new BsonArray()) : Doc("$size", 0));
        });
        return rest is null || filter is null
            ? null
            : new(
                query.From(at, [join.Adding(Filters.Match(filter)), .. rest]),
                $"Test {Listed(filter.Paths())} inside the join, so that it fetches only the {join.From} that pass.");
    }

    /// <summary>The filter for an item, and whether some item must pass it or none may.</summary>
    private static (BsonDocument Filter, bool Any)? Read(BsonDocument test, string list)
    {
        if (Renaming.Into(list).Filter(test) is { } inItem && !test.FirstName().HasNumber())
        {
            return test.Operators() switch
            {
                { ElementCount: > 1 } => null,
                var one when one.Contains("$ne") && one[0].IsConstant() => (Doc(inItem.FirstName(), one[0]), false),
                _ => inItem.NeedsValue() ? (inItem, true) : null,
            };
        }

        var negated = test[0].AsCall().Name == "$not";
        return test.Contains(list) && (negated ? test[0][0] : test[0]).AsCall() is ("$elemMatch", [var filter])
            && filter.IsObject()
            ? (filter.AsBsonDocument, !negated)
            : null;
    }
}
