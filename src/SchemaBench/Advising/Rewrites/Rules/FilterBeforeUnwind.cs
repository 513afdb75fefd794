using SchemaBench.Queries;
using MongoDB.Bson;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Copies a filter on the items of a stored list to before its <c>$unwind</c>.</summary>
internal sealed class FilterBeforeUnwind : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        if (query[at].Unwound() is not { } list || query[at].KeepsEmpty()
            || Origin.Of(query, at, list) is not { } origin)
        {
            return null;
        }

        var tests = query.Stages.Skip(at + 1).TakeWhile(stage => stage.Name == "$match")
            .SelectMany(stage => stage.Tests())
            .Where(test => test.IsPositive() && test.FirstName().IsWithin(list))
            .ToList();
        var inItems = tests.Select(Renaming.Into(list).Filter).OfType<BsonDocument>().ToList();
        var copy = inItems.Count > 1 || inItems.Exists(test => test.Operators().ElementCount > 1)
            ? Doc(list, Doc("$elemMatch", Filters.AllOf(inItems)))
            : tests.FirstOrDefault();

        // The copy may since have moved further up.
        if (copy is null
            || query.Stages[..at].Any(stage => stage.Tests().Exists(test => test.Paths().Any(list.Overlaps)))
            || !data.ListOf(origin, documents: inItems.Count > 0))
        {
            return null;
        }

        var earlier = query[at - 1].Tests();
        var merged = earlier.Count > 0 ? 1 : 0;
        return new(
            query.Splice(at - merged, merged, Filters.Match([.. earlier, copy])),
            $"Test {Listed(copy.Paths())} before the $unwind too, where an index can find the documents that pass.");
    }
}
