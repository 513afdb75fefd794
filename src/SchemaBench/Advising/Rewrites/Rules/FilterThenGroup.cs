using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>
/// Before: group by a, match on _id.
/// After: match on a, group by a.
/// Sound if the predicate asks for a value and a is never an array, so that a group passes just where its rows do.
/// </summary>
internal sealed class FilterThenGroup : PipelineRewrite
{
    public override string Id => "filter-then-group";

    public override Offer Offer => Offer.Always;

    public override Outcome? At(Query query, int at, Premises data) => query[at].Name == "$group"
        ? data.FirstChange(query[at + 1].Conjuncts, conjunct => MoveUp(query, at, conjunct, data))
        : null;

    private static Outcome? MoveUp(Query query, int at, Predicate conjunct, Premises data)
    {
        if (conjunct.Field is not { } field || KeyAt(field, query[at].Fields["_id"]) is not { } key)
        {
            return null;
        }

        if (key.AsPath() is not { } path)
        {
            return Declined($"the $group computes the {field} that the filter tests");
        }

        if (!conjunct.IsPositive)
        {
            return Declined($"the filter tests {field} with {conjunct.Operator}, and not for a value or a range");
        }

        if (!data.NoArray(Origin.Of(query, at, path)))
        {
            return Declined(data.WhyNot);
        }

        return Changed(
            query.Without(at + 1, conjunct).Splice(at, 0, Filters.Match(conjunct with { Field = path })),
            $"Filter on {path} before grouping by it, so that only the wanted groups are made.");
    }

    /// <summary>The expression that gives a field of the groups; null unless that is their key or a part.</summary>
    private static BsonValue? KeyAt(string field, BsonValue key) => field switch
    {
        "_id" => key,
        _ when field.Parent() == "_id" && key.IsObject() => key.AsBsonDocument.GetValue(field.LastName(), null),
        _ => null,
    };
}
