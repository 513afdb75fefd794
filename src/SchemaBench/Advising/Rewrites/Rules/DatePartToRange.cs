using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: match where the year, the month or the day of a date is some value.
/// After: match where the date is in a range.
/// Sound if the field always holds a date. Where the value may be one that no date gives, the first test stays beside
/// the range.
/// </summary>
internal sealed class DatePartToRange : PipelineRewrite
{
    public override string Id => "date-part-to-range";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        List<PartTest> all =
        [
            .. from conjunct in query[at].Conjuncts
               from test in Comparisons(conjunct.Expression ?? BsonNull.Value)
               let part = DatePart.Read(test.Left)
               where part is not null && test.Operator is not ("$ne" or "$in")
               where test.Right.IsConstant() || test.Right.IsParameter()
               select new PartTest(conjunct, part, test.Operator, test.Right),
        ];
        return data.FirstChange(all, first => ToRange(query, at, WithFinerParts(first, all), data));
    }

    private static Outcome? ToRange(Query query, int at, PartTest[] tests, Premises data)
    {
        var (first, path) = (tests[0], tests[0].Part.Path);
        if (PeriodOf(tests) is not { } period)
        {
            return Declined($"the test of the {first.Part.Name} of {path} isn't known to select one span of time");
        }

        // A test that stays beside its range must not get it twice.
        var range = Range(first, period);
        if (!period.IsExact && query.Stages.Any(stage => stage.Conjuncts.Contains(range[^1])))
        {
            return null;
        }

        var nullFailsBoth = period.Start.IsConstant() && first.Operator is not ("$lt" or "$lte");
        if (!data.Typed(Origin.Of(query, at, path), "date", orNull: nullFailsBoth))
        {
            return Declined(data.WhyNot);
        }

        var replaced = period.IsExact ? tests.Select(test => test.Conjunct) : [];
        return Changed(
            query.Splice(at, 1, Filters.Match([.. range, .. query[at].Conjuncts.Except(replaced)])),
            $"Ask for a range of {path}, which an index can serve, instead of computing {first.Part.Name} "
            + "for every document.");
    }

    /// <summary>A year, with the month and the day that other tests ask of the same date.</summary>
    private static PartTest[] WithFinerParts(PartTest first, List<PartTest> all)
    {
        PartTest? Equality(string name) =>
            all.Find(other => other.Operator == "$eq" && other.Part == first.Part with { Name = name });

        if (first is not { Operator: "$eq", Part.Name: "$year" } || Equality("$month") is not { } month)
        {
            return [first];
        }

        return Equality("$dayOfMonth") is { } day ? [first, month, day] : [first, month];
    }

    private static Period? PeriodOf(PartTest[] tests)
    {
        var (_, part, comparison, value) = tests[0];
        var values = Array.ConvertAll(tests, test => test.Value);
        return part.Name switch
        {
            "$year" when values.All(each => each is BsonJavaScript or BsonInt32 { Value: > 0 and < 9999 }) =>
                Period.OfParts(part, values),
            "$dateTrunc" when value.IsParameter() || value.IsBsonDateTime => Period.OfTruncated(part, value),

            // A text that is no date still sorts somewhere among those that are.
            "$dateToString" when value.IsParameter() || value.IsString =>
                Period.OfText(part, value) is { } period && (period.IsExact || comparison == "$eq") ? period : null,
            _ => null,
        };
    }

    private static Predicate[] Range(PartTest test, Period period)
    {
        Predicate Bound(string comparison, BsonValue date) => date.IsConstant()
            ? new(test.Part.Path, comparison, date)
            : Predicate.Expr(Call(comparison, "$" + test.Part.Path, date));

        return test.Operator switch
        {
            "$eq" => [Bound("$gte", period.Start), Bound("$lt", period.End)],
            "$gt" when period.IsExact => [Bound("$gte", period.End)],
            "$gt" or "$gte" => [Bound("$gte", period.Start)],
            "$lt" when period.IsExact => [Bound("$lt", period.Start)],
            _ => [Bound("$lt", period.End)],
        };
    }

    /// <summary>A conjunct that compares a part of a date with a value.</summary>
    private sealed record PartTest(Predicate Conjunct, DatePart Part, string Operator, BsonValue Value);
}
