using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: match with $expr that compares a field with a value.
/// After: match with that comparison as a plain filter.
/// Sound where the data hides their differences: a filter looks into arrays, takes missing for null, and compares only
/// values of one type.
/// </summary>
internal sealed class ExprToFilter : PipelineRewrite
{
    public override string Id => "expr-to-filter";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        var conjuncts = query[at].Conjuncts;
        var comparing = conjuncts.FindAll(each => each.Expression is not null && AsFilter(each) is not null);
        if (comparing.Count == 0)
        {
            return null;
        }

        var plain = comparing.FindAll(each => UntypedBound(each) is null
            && data.Attempt(() => Tests(each).All(test => MeansTheSame(test, Origin.Of(query, at, test.Field), data))));
        if (plain.Count == 0 && UntypedBound(comparing[^1]) is { } bound)
        {
            return Declined(
                $"{ShellWriter.SourceLine(bound.Value)} may be of another type than {bound.Field}, "
                + "and a plain filter compares only values of one type");
        }

        if (plain.Count == 0)
        {
            return Declined(data.WhyNot);
        }

        var fields = Listed(plain.SelectMany(each => each.Paths));
        return Changed(
            query.Splice(at, 1, Filters.Match(conjuncts.Select(each => plain.Contains(each) ? AsFilter(each)! : each))),
            $"Test {fields} with a plain filter, which any index on it can serve, instead of $expr.");
    }

    /// <summary>The plain filter that looks like it; null unless it only compares fields with values.</summary>
    private static Predicate? AsFilter(Predicate expression)
    {
        var branches = expression.Branches.Select(branch => branch.ConvertAll(AsFilter)).ToList();
        if (branches.Count > 0)
        {
            return branches.Exists(branch => branch.Contains(null))
                ? null
                : new(null, "$or", new BsonArray(branches.Select(branch => Filters.AllOf(branch.OfType<Predicate>()))));
        }

        if (expression.AsComparison() is not { } test)
        {
            return null;
        }

        var value = test is { Operator: "$in", Value: BsonArray items } ? ValuesOf(items) : test.Value.AsValue();
        return value is null
            ? null
            : test with { Value = value, KeepsOperator = test.IsEquality && value.IsParameter() };
    }

    private static BsonArray? ValuesOf(BsonArray items) =>
        items.All(item => item.AsValue() is not null) ? new(items.Select(item => item.AsValue())) : null;

    private static IEnumerable<Predicate> Tests(Predicate expression) =>
        Filters.Leaves(AsFilter(expression)!.ToFilter());

    private static Predicate? UntypedBound(Predicate expression) =>
        Tests(expression).FirstOrDefault(test => test.IsRange && Expressions.TypeOf(test.Value) is null);

    private static bool MeansTheSame(Predicate test, Origin? field, Premises data)
    {
        if (test.IsRange)
        {
            return data.Typed(field, Expressions.TypeOf(test.Value)!, orNull: test.Operator is "$gt" or "$gte");
        }

        // A parameter may be null.
        return data.NoArray(field) && (!Placeholder.NamesIn(test.Value).Any() || data.NeverNull(field));
    }
}
