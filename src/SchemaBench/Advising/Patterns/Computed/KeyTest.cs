using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A test that compares one field with something that a request or an outer row gives.</summary>
/// <param name="Written">As the filter has it.</param>
/// <param name="Field">The path.</param>
/// <param name="Comparison">With the field on its left.</param>
/// <param name="Other">What is on its right.</param>
internal sealed record KeyTest(Condition Written, string Field, string Comparison, BsonValue Other)
{
    public bool IsRange => Comparison is "$gt" or "$gte" or "$lt" or "$lte";

    /// <summary>Null for any other test.</summary>
    public static KeyTest? Of(Condition test)
    {
        var found = test switch
        {
            { Operator: Conjuncts.Bare, Value: BsonDocument tests } when tests.Contains("$regex") => null,
            { Field: { } field } => new(test, field, test.Operator, test.Value),
            { Operator: "$expr", Value: BsonDocument { ElementCount: 1 } call } when call[0] is BsonArray sides =>
                InExpression(test, call.FirstName(), sides),
            _ => null,
        };
        return found is { IsRange: true } or { Comparison: Conjuncts.Bare or "$eq" or "$ne" or "$in" or "$nin" }
            ? found
            : null;
    }

    /// <summary>The same test of another path.</summary>
    public Condition At(string path) =>
        Conjuncts.Of(FieldUse.Renamed(Terms.Match(Conjuncts.Join([Written])), Field, path).Fields).Single();

    private static KeyTest? InExpression(Condition test, string comparison, BsonArray sides) => sides switch
    {
        [var left, var right] when FieldUse.PathOf(left) is { } field && !Expressions.Paths(right).Any() =>
            new(test, field, comparison, right),
        [var left, var right] when FieldUse.PathOf(right) is { } field && !Expressions.Paths(left).Any() =>
            new(test, field, Mirrored(comparison), left),
        _ => null,
    };

    private static string Mirrored(string comparison) => comparison switch
    {
        "$gt" => "$lt",
        "$gte" => "$lte",
        "$lt" => "$gt",
        "$lte" => "$gte",
        _ => comparison,
    };
}
