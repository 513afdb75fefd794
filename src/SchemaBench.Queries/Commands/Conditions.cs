using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>One test in a filter, such as <c>price: { $gt: 5 }</c>.</summary>
/// <param name="Field">A dotted path; null for a test of the whole document, such as <c>$expr</c>.</param>
/// <param name="Operator"><c>$eq</c> where none is written.</param>
/// <param name="Value">What the field is tested against.</param>
internal sealed record Condition(string? Field, string Operator, BsonValue Value);

/// <summary>Takes a filter apart.</summary>
internal static class Conditions
{
    /// <summary>Every test in it, however <c>$and</c>, <c>$or</c> and negations combine them.</summary>
    public static IEnumerable<Condition> In(BsonValue filter) => In(filter, null);

    private static IEnumerable<Condition> In(BsonValue filter, string? field) =>
        (filter as BsonDocument ?? []).SelectMany(part => part switch
        {
            { Name: "$and" or "$or" or "$nor", Value: BsonArray branches } => branches.SelectMany(b => In(b, field)),
            { Name: "$not" or "$elemMatch", Value: BsonDocument inner } => In(inner, field),
            { Name: ['$', ..] } => [new Condition(field, part.Name, part.Value)],
            { Value: BsonDocument tests } when tests.FirstName().StartsWith('$') => In(tests, Join(field, part.Name)),
            _ => [new Condition(Join(field, part.Name), "$eq", part.Value)],
        });

    private static string Join(string? parent, string name) => parent is null ? name : $"{parent}.{name}";
}
