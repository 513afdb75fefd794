using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Before: set y to the year of a date, match on y.
/// After: match on the year of the date, set y. That leads to a range of dates.
/// Sound if the field always holds a date, and the predicate compares values of one type, as a filter does.
/// </summary>
internal sealed class FilterThenDatePart : PipelineRewrite
{
    public override string Id => "filter-then-date-part";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data) =>
        data.FirstChange(query[at].Conjuncts, conjunct => MoveUp(query, at, conjunct, data));

    private static Outcome? MoveUp(Query query, int at, Predicate conjunct, Premises data)
    {
        if (conjunct.Field is not { } name || name.Contains('.') || !(conjunct.IsEquality || conjunct.IsRange))
        {
            return null;
        }

        var place = Array.FindLastIndex(
            query.Stages[..at], stage => !stage.Preserves(name) || stage.Name is "$limit" or "$skip");
        var computed = query[place] is { IsSet: true } or { Name: "$project" }
            ? query[place].Fields.GetValue(name, null)
            : null;
        if (computed is null || DatePart.Read(computed) is not { } part)
        {
            return null;
        }

        var isComparable = conjunct.IsEquality
            ? conjunct.Value.IsConstant() || conjunct.Value.IsParameter()
            : TypeOf(conjunct.Value) == part.Type;
        if (!isComparable)
        {
            return Declined($"{ShellWriter.SourceLine(conjunct.Value)} may not be a {part.Type}, as {name} is");
        }

        if (!data.Typed(Origin.Of(query, place, part.Path), "date", orNull: conjunct.IsEquality))
        {
            return Declined(data.WhyNot);
        }

        var moved = Predicate.Expr(Call(conjunct.Operator, computed, Literal(conjunct.Value)));
        return Changed(
            query.Without(at, conjunct).Splice(place, 0, Filters.Match(moved)),
            $"Filter on {part.Path} itself, before {name} is computed from it.");
    }
}
