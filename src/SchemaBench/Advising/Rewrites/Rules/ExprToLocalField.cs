using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: lookup with let, and $expr that compares a field with the variable.
/// After: lookup with localField and foreignField. The other fields of a key stay in the pipeline.
/// Sound if neither field is an array and one is never null: localField looks into arrays and matches null with
/// missing, and $expr does neither.
/// </summary>
internal sealed class ExprToLocalField : PipelineRewrite
{
    public override string Id => "expr-to-local-field";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data)
    {
        if (query.JoinAt(at) is not { LocalField: null } join)
        {
            return null;
        }

        // A field with the same name on both sides is likely a tenant, which narrows the least.
        var keys = join.LeadingConjuncts.Where(ComparesWithVariable)
            .OrderBy(key => key.AsComparison()!.Field != "_id")
            .ThenBy(key => key.AsComparison() is { } test && test.Field == join.PathOf(test.Value));
        return data.FirstChange(keys, key => JoinBy(key, query, join, data));
    }

    private static bool ComparesWithVariable(Predicate conjunct) => conjunct.Expression is not null
        && conjunct.AsComparison() is { Operator: "$eq" or "$in", Value: BsonString { Value: ['$', '$', ..] } };

    private static Outcome JoinBy(Predicate key, Query query, Join join, Premises data)
    {
        var test = key.AsComparison()!;
        var foreign = new Origin(join.From, test.Field!);
        if (join.PathOf(test.Value) is not { } local)
        {
            return Declined($"{test.Value} is not simply a field of the rows that reach the join to {join.From}");
        }

        if (foreign.Path.HasNumber())
        {
            return Declined($"as a foreignField, {foreign.Path} would name a place in an array");
        }

        var own = Origin.Of(query, join.Start, local);
        var matchesTheSame = test.Operator == "$in"
            ? data.ListOf(own, documents: false, orNull: false) && data.NoArray(foreign) && data.NeverNull(foreign)
            : data.NoArray(own) && data.NoArray(foreign) && (data.NeverNull(foreign) || data.NeverNull(own));
        if (!matchesTheSame)
        {
            return Declined(data.WhyNot);
        }

        var plain = join with { Fields = join.Fields.With("localField", local).With("foreignField", foreign.Path) };
        return Changed(
            query.Splice(join.Start, 1, plain.WithStages(join.StagesWithout(key))),
            $"Join {local} to {foreign} with localField and foreignField, which cost less than let and $expr.");
    }
}
