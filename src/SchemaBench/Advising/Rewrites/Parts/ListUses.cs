using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Finds out whether a list is used only in certain ways, and changes those uses.</summary>
internal static class ListUses
{
    /// <summary>The stages with each use replaced; null if the list has no use, or any other.</summary>
    /// <param name="stages">Those after the one that makes the list.</param>
    /// <param name="list">Its path.</param>
    /// <param name="inExpression">What replaces an expression, if it is a known use.</param>
    /// <param name="inFilter">What replaces a test of a <c>$match</c>, if it is a known use.</param>
    public static Stage[]? Replace(
        Stage[] stages,
        string list,
        Func<BsonValue, BsonValue?> inExpression,
        Func<BsonDocument, BsonDocument?>? inFilter = null)
    {
        var last = Array.FindIndex(stages, stage => !stage.Keeps(list));
        if (last < 0 || !stages[last].Drops(list) || !stages.Use(list))
        {
            return null;
        }

        var users = stages[..(last + 1)];
        var withoutKnownUses = users.Select(stage => Replace(
            stage,
            part => inExpression(part) is null ? null : BsonNull.Value,
            test => inFilter?.Invoke(test) is null ? null : Doc("$expr", true)));
        return withoutKnownUses.Any(stage => stage.Uses(list))
            ? null
            : [.. users.Select(stage => Replace(stage, inExpression, inFilter)), .. stages[(last + 1)..]];
    }

    /// <summary>
    /// Where every use is the same call of an operator such as <c>$filter</c>: its arguments, and the stages with the
    /// list itself in its place.
    /// </summary>
    public static (BsonDocument Arguments, Stage[] Stages)? OnlyThrough(string name, Stage[] stages, string list)
    {
        BsonDocument? first = null;
        var changed = Replace(stages, list, use =>
            use.AsCall() is (var called, [BsonDocument arguments]) && called == name
            && arguments.GetValue("input", null).AsPath() == list && arguments == (first ??= arguments)
                ? arguments["input"]
                : null);
        return changed is null || first is null ? null : (first, changed);
    }

    /// <summary>The array of which the expression takes the first item, if it does.</summary>
    public static BsonValue? FirstOf(BsonValue expression) => End(expression, "$first", 0);

    public static BsonValue? LastOf(BsonValue expression) => End(expression, "$last", -1);

    /// <summary>
    /// How many items the expression takes from the start of the list; null if it does anything else.
    /// </summary>
    public static int? Taken(BsonValue expression, string list) => expression.AsCall() switch
    {
        _ when FirstOf(expression).AsPath() == list => 1,
        ("$slice", [var of, BsonInt32 { Value: > 0 } count]) when of.AsPath() == list => count.Value,
        ("$slice", [var of, BsonInt32 { Value: 0 }, BsonInt32 { Value: > 0 } count]) when of.AsPath() == list =>
            count.Value,
        _ => null,
    };

    public static bool IsSize(BsonValue expression, string list) =>
        expression.AsCall() is ("$size", [var of]) && of.AsPath() == list;

    /// <summary>True if the expression asks whether the list has items, false if whether it has none.</summary>
    public static bool? AsksForAny(BsonValue? expression, string list) => Filters.Readings(expression)
        .Select(test => test switch
        {
            (var of, "$eq" or "$ne", BsonArray { Count: 0 }) when of.AsPath() == list => test.Name == "$ne",
            _ when !IsSize(test.Left, list) => null,
            (_, "$gt" or "$ne" or "$eq" or "$lte", var zero) when zero.Is(0) => test.Name is "$gt" or "$ne",
            (_, "$gte" or "$lt", var one) when one.Is(1) => test.Name == "$gte",
            _ => (bool?)null,
        })
        .FirstOrDefault(answer => answer is not null);

    /// <summary>The same for a test in a filter.</summary>
    public static bool? TestsForAny(BsonDocument test, string list) => test.Operators().AsCall() switch
    {
        _ when test.Contains("$expr") => AsksForAny(test[0], list),
        ("$exists", [var wanted]) when test.Contains(list + ".0") && !wanted.IsParameter() => wanted.ToBoolean(),
        _ when !test.Contains(list) => null,
        ("$eq" or "$ne", []) call => call.Name == "$ne",
        ("$size", [var zero]) when zero.Is(0) => false,
        ("$not", [var inner]) when inner.AsCall() is ("$size", [var zero]) && zero.Is(0) => true,
        _ => test[0] == Doc("$exists", true).Add("$ne", new BsonArray()) ? true : null,
    };

    private static BsonValue? End(BsonValue expression, string name, int index) => expression.AsCall() switch
    {
        (var called, [var list]) when called == name => list,
        ("$arrayElemAt", [var list, var at]) when at.Is(index) => list,
        _ => null,
    };

    private static Stage Replace(
        Stage stage, Func<BsonValue, BsonValue?> inExpression, Func<BsonDocument, BsonDocument?>? inFilter)
    {
        BsonValue In(BsonValue expression) => expression.Replace(inExpression);
        return stage.Name switch
        {
            "$match" => new(stage.Name, Filters.AllOf(stage.Tests().Select(test =>
                inFilter?.Invoke(test) ?? (test.Contains("$expr") ? test.MapValues(In) : test)))),

            // An accumulator such as $first looks like the operator on arrays, and is none.
            "$group" => new(stage.Name, Doc("_id", In(stage.Fields["_id"])).AddRange(stage.Accumulators().Select(
                field => new BsonElement(field.Name, field.Value.AsBsonDocument.MapValues(In))))),
            "$set" or "$addFields" or "$project" or "$replaceRoot" or "$replaceWith" =>
                new(stage.Name, In(stage.Argument)),
            _ => stage,
        };
    }
}
