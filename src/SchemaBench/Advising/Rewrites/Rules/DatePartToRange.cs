using SchemaBench.Queries;
using MongoDB.Bson;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Turns a test of a date's year, month or day into a range of dates.</summary>
internal sealed class DatePartToRange : IRewrite
{
    public Step? At(Query query, int at, Premises data)
    {
        var tests = query[at].Tests();
        List<Comparison> all =
        [
            .. from test in tests
               from reading in Filters.Readings(test.GetValue("$expr", null))
               let part = DatePart.Read(reading.Left)
               where part is not null && reading.Name is not ("$ne" or "$in")
               where reading.Right.IsConstant() || reading.Right.IsParameter()
               select new Comparison(test, part, reading.Name, reading.Right),
        ];
        foreach (var first in all)
        {
            var together = WithFinerParts(first, all);
            if (PeriodOf(together) is not { } period)
            {
                continue;
            }

            // Where the range is exact it replaces the tests. Otherwise they stay, and it must not be added twice.
            var (path, range) = (first.Part.Path, Range(first, period));
            var replaced = period.IsExact ? together.Select(each => each.Test) : [];
            var nullFails = period.Start.IsConstant() && first.Name is not ("$lt" or "$lte");
            if ((period.IsExact || !query.Stages.Any(stage => stage.Tests().Exists(test => test == range[^1])))
                && data.Typed(Origin.Of(query, at, path), "date", orNull: nullFails))
            {
                return new(
                    query.Splice(at, 1, Filters.Match([.. range, .. tests.Except(replaced)])),
                    $"Ask for a range of {path}, which an index can serve, instead of computing {first.Part.Name} "
                    + "for every document.");
            }
        }

        return null;
    }

    /// <summary>A year, with the month and the day that other tests ask of the same date.</summary>
    private static Comparison[] WithFinerParts(Comparison first, List<Comparison> all) =>
    [
        first,
        .. new[] { "$month", "$dayOfMonth" }
            .Select(name => all.Find(other => other.Name == "$eq" && other.Part == first.Part with { Name = name }))
            .TakeWhile(other => other is not null && first is { Name: "$eq", Part.Name: "$year" })
            .OfType<Comparison>(),
    ];

    private static Period? PeriodOf(Comparison[] together)
    {
        var (_, part, name, value) = together[0];
        return part.Name switch
        {
            "$year" when together.All(each =>
                each.Value.IsParameter() || each.Value is BsonInt32 { Value: > 0 and < 9999 })
                => Period.OfParts(part, [.. together.Select(each => each.Value)]),
            "$dateTrunc" when value.IsParameter() || value.IsBsonDateTime => Period.OfTruncated(part, value),

            // A text that is no date still sorts somewhere among those that are.
            "$dateToString" when value.IsParameter() || value.IsString =>
                Period.OfText(part, value) is { } period && (period.IsExact || name == "$eq") ? period : null,
            _ => null,
        };
    }

    private static BsonDocument[] Range(Comparison test, Period period)
    {
        BsonDocument Bound(string name, BsonValue date) => date.IsConstant()
            ? Doc(test.Part.Path, Doc(name, date))
            : Doc("$expr", Call(name, "$" + test.Part.Path, date));

        return test.Name switch
        {
            "$eq" => [Bound("$gte", period.Start), Bound("$lt", period.End)],
            "$gt" or "$gte" => [Bound("$gte", test.Name == "$gt" && period.IsExact ? period.End : period.Start)],
            _ => [Bound("$lt", test.Name == "$lt" && period.IsExact ? period.Start : period.End)],
        };
    }

    private sealed record Comparison(BsonDocument Test, DatePart Part, string Name, BsonValue Value);
}
