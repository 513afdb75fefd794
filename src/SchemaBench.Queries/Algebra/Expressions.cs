using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Builds the expressions of an aggregation, and takes them apart.</summary>
internal static class Expressions
{
    /// <summary>The path of <c>$$ROOT</c>.</summary>
    public const string WholeDocument = "";

    /// <summary>The operators and variables whose result doesn't follow from the paths that they name.</summary>
    private static readonly Dictionary<string, Hazard> Hazards = new()
    {
        ["$rand"] = Hazard.Opaque,
        ["$sample"] = Hazard.Opaque,
        ["$sampleRate"] = Hazard.Opaque,
        ["$function"] = Hazard.Opaque,
        ["$accumulator"] = Hazard.Opaque,
        ["$where"] = Hazard.Opaque,
        ["$getField"] = Hazard.Opaque,
        ["$meta"] = Hazard.Opaque,
        ["$objectToArray"] = Hazard.Opaque,
        ["$jsonSchema"] = Hazard.Opaque,
        ["CURRENT"] = Hazard.Opaque,
        ["$$NOW"] = Hazard.Situational,
        ["$$CLUSTER_TIME"] = Hazard.Situational,
        ["$$USER_ROLES"] = Hazard.Situational,
        ["$text"] = Hazard.Situational,
        ["$near"] = Hazard.Situational,
        ["$nearSphere"] = Hazard.Situational,
    };

    private enum Hazard
    {
        /// <summary>It is random, or sees more of a row than the paths that it names.</summary>
        Opaque,

        /// <summary>It is steady within a command, but depends on the time, the user or a special index.</summary>
        Situational,
    }

    public static BsonDocument Doc(string name, BsonValue value) => new(name, value);

    public static BsonDocument Doc(params IEnumerable<(string Name, BsonValue Value)> fields) =>
        new(fields.Select(field => new BsonElement(field.Name, field.Value)));

    /// <summary>An operator with a list of operands, such as <c>{ $eq: [a, b] }</c>.</summary>
    public static BsonDocument Call(string name, params IEnumerable<BsonValue> operands) =>
        new(name, new BsonArray(operands));

    /// <summary>The expression that gives a value from a filter. "$5 off" would otherwise be read as a path.</summary>
    public static BsonValue Literal(BsonValue value) =>
        value.IsConstant() || value.IsParameter() ? value : Doc("$literal", value);

    /// <summary>The name and the operands of an operator, with or without brackets. Otherwise an empty name.</summary>
    public static (string Name, BsonValue[] Operands) AsCall(this BsonValue value) =>
        value is BsonDocument { ElementCount: 1 } call && call.FirstName().StartsWith('$')
            ? (call.FirstName(), call[0] is BsonArray items ? [.. items] : [call[0]])
            : ("", []);

    /// <summary>The <c>a.b</c> of <c>"$a.b"</c> or <c>"$$ROOT.a.b"</c>; null for any other expression.</summary>
    public static string? AsPath(this BsonValue? value) => (value as BsonString)?.Value switch
    {
        ['$', not '$', ..] text => text[1..],
        var text => text?.Split('.', 2) is ["$$ROOT" or "$$CURRENT", var path] ? path : null,
    };

    /// <summary>
    /// The constant or the parameter that an expression is, as a filter would hold it; null for any other expression.
    /// </summary>
    public static BsonValue? AsValue(this BsonValue expression)
    {
        if (expression.IsConstant() || expression.IsParameter())
        {
            return expression;
        }

        return expression.AsCall().Name == "$literal" && expression[0].IsString ? expression[0] : null;
    }

    /// <summary>The array of which the expression takes the first item; null if it does anything else.</summary>
    public static BsonValue? FirstItemOf(BsonValue expression) => ItemOf(expression, "$first", 0);

    /// <summary>The array of which the expression takes the last item; null if it does anything else.</summary>
    public static BsonValue? LastItemOf(BsonValue expression) => ItemOf(expression, "$last", -1);

    /// <summary>Whether it is a document of fields, as opposed to one of operators.</summary>
    public static bool IsObject(this BsonValue value) =>
        value is BsonDocument fields && !fields.FirstName().StartsWith('$');

    /// <summary>Whether it is a scalar other than null that means the same in a filter and in an expression.</summary>
    public static bool IsConstant(this BsonValue value) =>
        value is BsonString { Value: not ['$', ..] } or BsonBoolean or BsonDateTime or BsonObjectId || value.IsNumeric;

    /// <summary>How <c>$type</c> names the values that a filter compares with this one; null if unknown.</summary>
    public static string? TypeOf(BsonValue value) => value switch
    {
        BsonString => "string",
        BsonDateTime => "date",
        BsonObjectId => "objectId",
        BsonBoolean => "bool",
        _ => value.IsNumeric && !double.IsNaN(value.ToDouble()) ? "number" : null,
    };

    public static bool IsParameter(this BsonValue value) => value is BsonJavaScript;

    public static bool IsNumber(this BsonValue value, int number) => value.IsNumeric && value.ToDouble() == number;

    /// <summary>Whether a field or an operator of one of these names is anywhere in it.</summary>
    public static bool Mentions(this BsonValue value, params string[] names) =>
        (value is BsonDocument fields && fields.Names.Any(names.Contains))
        || value.Children().Any(child => child.Mentions(names));

    /// <summary>The first operator that is random or sees more of a row than it names; null if it has none.</summary>
    public static string? OpaquePart(BsonValue value) =>
        HazardsIn(value).FirstOrDefault(name => Hazards[name] == Hazard.Opaque);

    /// <summary>
    /// The first operator or variable that is opaque, or may give something else at another time or on a copy of the
    /// data; null if it has none. A result that rests on one can't be stored.
    /// </summary>
    public static string? UnrepeatablePart(BsonValue value) => HazardsIn(value).FirstOrDefault();

    /// <summary>Replaces the outermost parts of an expression for which <paramref name="change"/> gives one.</summary>
    public static BsonValue Replace(this BsonValue value, Func<BsonValue, BsonValue?> change) =>
        change(value) ?? value switch
        {
            BsonDocument fields when !fields.Contains("$literal") => fields.MapValues(part => part.Replace(change)),
            BsonArray items => new BsonArray(items.Select(item => item.Replace(change))),
            _ => value,
        };

    /// <summary>The paths that it reads in the current document.</summary>
    public static IEnumerable<string> Paths(BsonValue expression) => References(expression).SelectMany(text =>
        text.Split('.', 2) switch
        {
            ["$$ROOT" or "$$CURRENT", .. var rest] => [rest.FirstOrDefault(WholeDocument)],
            [['$', '$', ..], ..] => [],
            _ => (string[])[text[1..]],
        });

    /// <summary>Each <c>$field</c> and <c>$$variable</c> in it, as written.</summary>
    public static IEnumerable<string> References(BsonValue expression) => expression switch
    {
        BsonString { Value: ['$', _, ..] text } => [text],
        BsonDocument fields =>
            fields.Where(field => field.Name is not ("$literal" or "$const")).SelectMany(f => References(f.Value)),
        BsonArray items => items.SelectMany(References),
        _ => [],
    };

    /// <summary>A comparison read from the left and then from the right; nothing for any other expression.</summary>
    public static IEnumerable<(BsonValue Left, string Operator, BsonValue Right)> Comparisons(BsonValue expression) =>
        expression.AsCall() switch
        {
            ("$in", [var item, var list]) => [(item, "$in", list)],
            (var name, [var left, var right]) when Mirrored(name) is { } mirrored =>
                [(left, name, right), (right, mirrored, left)],
            _ => [],
        };

    /// <summary>The comparison that holds with its sides swapped; null for any other operator.</summary>
    private static string? Mirrored(string comparison) => comparison switch
    {
        "$eq" or "$ne" => comparison,
        "$gt" => "$lt",
        "$gte" => "$lte",
        "$lt" => "$gt",
        "$lte" => "$gte",
        _ => null,
    };

    private static BsonValue? ItemOf(BsonValue expression, string name, int index) => expression.AsCall() switch
    {
        (var called, [var list]) when called == name => list,
        ("$arrayElemAt", [var list, var at]) when at.IsNumber(index) => list,
        _ => null,
    };

    private static IEnumerable<string> HazardsIn(BsonValue value)
    {
        IEnumerable<string> names = value switch
        {
            BsonDocument fields => fields.Names,
            BsonString { Value: ['$', '$', ..] variable } => [variable.Head()],
            _ => [],
        };
        return names.Where(Hazards.ContainsKey).Concat(value.Children().SelectMany(HazardsIn));
    }
}
