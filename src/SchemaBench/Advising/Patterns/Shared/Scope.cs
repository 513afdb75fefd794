using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Queries.Expressions;

namespace SchemaBench.Advising;

/// <summary>
/// Tells what may differ from one run of a pipeline to the next, and so must not be built into stored data. A constant
/// counts as a parameter does: the study shows one month or one shop, and the application will ask for another.
/// </summary>
/// <param name="Input">The read, for its parameters.</param>
/// <param name="Variables">Those of the read and of the joins around, each with whether it is a midnight.</param>
internal sealed record Scope(PatternInput Input, IReadOnlyDictionary<string, bool> Variables)
{
    /// <summary>The scope of the read's own pipeline.</summary>
    public static Scope Of(PatternInput input) =>
        new Scope(input, new Dictionary<string, bool>()).With(input.Command.Options.Document("let") ?? []);

    /// <summary>The scope inside a <c>let</c>.</summary>
    public Scope With(BsonDocument let)
    {
        var variables = new Dictionary<string, bool>(Variables);
        foreach (var variable in let)
        {
            variables[variable.Name] = WholeDays.IsMidnight(variable.Value, this);
        }

        return this with { Variables = variables };
    }

    /// <summary>
    /// The first parameter, variable, date or bound of a range in an expression, as it is written. Null if there is
    /// none, so that it can be worked out ahead.
    /// </summary>
    public string? VaryingPart(BsonValue expression) => GivenPart(expression) ?? First(DatesAndBounds(expression));

    /// <summary>The same for a predicate, in which any constant but null, true and false counts.</summary>
    public string? VaryingPart(Predicate predicate)
    {
        var constants = Filters.Leaves(predicate.ToFilter())
            .Where(leaf => leaf.Operator is not ("$exists" or "$type" or "$size" or "$comment"))
            .SelectMany(leaf => Constants(leaf.Value, isExpression: leaf.Expression is not null));
        return GivenPart(predicate.ToFilter()) ?? First(constants);
    }

    private static string? First(IEnumerable<BsonValue> values) =>
        values.Select(value => ShellWriter.SourceLine(value)).FirstOrDefault();

    private static IEnumerable<BsonValue> Constants(BsonValue value, bool isExpression) => value switch
    {
        BsonDocument or BsonArray => value.Children().SelectMany(child => Constants(child, isExpression)),
        BsonNull or BsonBoolean => [],
        BsonString { Value: ['$', ..] } when isExpression => [],
        _ => [value],
    };

    private static IEnumerable<BsonValue> DatesAndBounds(BsonValue expression)
    {
        var makesDate = expression.AsCall().Name is "$toDate" or "$dateFromString" or "$dateFromParts";
        if (expression is BsonDateTime or BsonTimestamp or BsonObjectId || (makesDate && !Paths(expression).Any()))
        {
            return [expression];
        }

        var bounds = Comparisons(expression)
            .Where(each => each.Operator is not ("$eq" or "$ne" or "$in") || WholeDays.PathIn(each.Left) is not null)
            .Where(each => !References(each.Right).Any())
            .SelectMany(each => Constants(each.Right, isExpression: true));
        return bounds.Concat(expression.Children().SelectMany(DatesAndBounds));
    }

    /// <summary>The first part that a request, an outer row or the server gives.</summary>
    private string? GivenPart(BsonValue value) =>
        UnrepeatablePart(value)
        ?? First(Placeholder.NamesIn(value).Select(Placeholder.For))
        ?? References(value).FirstOrDefault(each => each[1] == '$' && Variables.ContainsKey(each[2..].Head()));
}
