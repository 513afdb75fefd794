using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Moves a test of a group's key ahead of the <c>$group</c>.</summary>
internal sealed class FilterBeforeGroup : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (query[at].Name != "$group")
        {
            return null;
        }

        var (key, tests) = (query[at].Fields["_id"], query[at + 1].Tests());
        foreach (var test in tests.Where(test => test.IsPositive()))
        {
            var name = test.FirstName();
            var part = name == "_id" ? key
                : name.Parent() == "_id" && key.IsObject() ? key.AsBsonDocument.GetValue(name.LastName(), null)
                : null;
            if (part.AsPath() is { } path && data.NoArray(Origin.Of(query, at, path)))
            {
                return new(
                    query.Splice(
                        at, 2,
                            [.. Filters.Match(Doc(path, test[0])), query[at], .. Filters.Match(tests.Except([test]))]),
                    $"Filter on {path} before grouping by it, so that only the wanted groups are made.");
            }
        }

        return null;
    }
}
