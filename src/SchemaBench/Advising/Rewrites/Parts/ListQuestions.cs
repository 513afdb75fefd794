using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Recognises the common questions about a list, however they are spelled.</summary>
internal static class ListQuestions
{
    /// <summary>How many items the expression takes from the start of the list; null for any other.</summary>
    public static int? ItemsTaken(BsonValue expression, string list) => expression.AsCall() switch
    {
        _ when Expressions.FirstItemOf(expression).AsPath() == list => 1,
        ("$slice", [var of, BsonInt32 { Value: > 0 } count]) when of.AsPath() == list => count.Value,
        ("$slice", [var of, BsonInt32 { Value: 0 }, BsonInt32 { Value: > 0 } count]) when of.AsPath() == list =>
            count.Value,
        _ => null,
    };

    public static bool IsSize(BsonValue expression, string list) =>
        expression.AsCall() is ("$size", [var of]) && of.AsPath() == list;

    /// <summary>The arguments of an operator such as <c>$filter</c> on the list; null for all else.</summary>
    public static BsonDocument? ArgumentsOf(string name, BsonValue expression, string list) =>
        expression.AsCall() is (var called, [BsonDocument arguments])
        && called == name
        && arguments.GetValue("input", null).AsPath() == list
            ? arguments
            : null;

    /// <summary>True if it holds just where the list has items, false if just where it has none, else null.</summary>
    public static bool? HoldsForItems(BsonValue expression, string list) => Expressions.Comparisons(expression)
        .Select(test => test switch
        {
            (var of, "$eq" or "$ne", BsonArray { Count: 0 }) when of.AsPath() == list => test.Operator == "$ne",
            _ when !IsSize(test.Left, list) => null,
            (_, "$gt" or "$ne" or "$eq" or "$lte", var zero) when zero.IsNumber(0) => test.Operator is "$gt" or "$ne",
            (_, "$gte" or "$lt", var one) when one.IsNumber(1) => test.Operator == "$gte",
            _ => (bool?)null,
        })
        .FirstOrDefault(answer => answer is not null);

    /// <summary>True if it holds just where the list has items, false if just where it has none, else null.</summary>
    public static bool? HoldsForItems(Predicate predicate, string list) => predicate switch
    {
        { Expression: { } expression } => HoldsForItems(expression, list),
        (var field, "$exists", var wanted) when field == list + ".0" && !wanted.IsParameter() => wanted.ToBoolean(),
        _ when predicate.Field != list => null,
        (_, "$eq" or "$ne", BsonArray { Count: 0 }) => predicate.Operator == "$ne",
        (_, "$size", var zero) when zero.IsNumber(0) => false,
        (_, "$not", var inner) when inner.AsCall() is ("$size", [var zero]) && zero.IsNumber(0) => true,
        _ => null,
    };
}
