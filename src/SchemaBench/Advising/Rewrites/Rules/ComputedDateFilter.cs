using SchemaBench.Queries;
using MongoDB.Bson;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Tests the date itself where a stage stores a part of it for a later filter. It leads to a range.</summary>
internal sealed class ComputedDateFilter : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var tests = query[at].Tests();
        foreach (var test in tests.Where(test => !test.FirstName().StartsWith('$')))
        {
            var name = test.FirstName();
            var place = Array.FindLastIndex(query.Stages[..at], stage =>
                !stage.Keeps(name) || stage.Name is "$limit" or "$skip");
            var computed = query[place].IsSet() || query[place].Includes()
                ? query[place].Fields.GetValue(name, null)
                : null;
            if (computed is null || name.Contains('.') || DatePart.Read(computed) is not { } part
                || !test.Operators().All(comparison => IsSameInExpression(comparison, part))
                || !data.Typed(
                    Origin.Of(query, place, part.Path), "date", orNull: test.Operators().Names.All(n => n == "$eq")))
            {
                continue;
            }

            var moved = test.Operators()
                .Select(comparison => Doc("$expr", Call(comparison.Name, computed, comparison.Value)));
            var earlier = query[place - 1].Tests();
            var merged = earlier.Count > 0 ? 1 : 0;
            return new(
                query.Splice(at, 1, Filters.Match(tests.Except([test])))
                    .Splice(place - merged, merged, Filters.Match([.. earlier, .. moved])),
                $"Filter on {part.Path} itself, before {name} is computed from it.");
        }

        return null;
    }

    /// <summary>A filter compares only values of one type, and an expression all.</summary>
    private static bool IsSameInExpression(BsonElement comparison, DatePart part) => comparison.Name switch
    {
        "$eq" => comparison.Value.IsConstant() || comparison.Value.IsParameter(),
        "$gt" or "$gte" or "$lt" or "$lte" => PlainFilter.TypeOf(comparison.Value)
            == part.Name switch { "$dateToString" => "string", "$dateTrunc" => "date", _ => "number" },
        _ => false,
    };
}
