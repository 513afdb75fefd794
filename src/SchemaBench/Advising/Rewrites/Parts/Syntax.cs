using MongoDB.Bson;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Makes and takes apart the small pieces that pipelines are made of.</summary>
internal static class Syntax
{
    public static BsonDocument Doc(string name, BsonValue value) => new(name, value);

    /// <summary>Such as <c>{ $eq: [a, b] }</c>.</summary>
    public static BsonDocument Call(string name, params BsonValue[] arguments) => new(name, new BsonArray(arguments));

    /// <summary>The name and the arguments of an operator, with or without brackets. Otherwise no name.</summary>
    public static (string Name, BsonValue[] Arguments) AsCall(this BsonValue value) =>
        value is BsonDocument { ElementCount: 1 } call && call.FirstName().StartsWith('$')
            ? (call.FirstName(), call[0] is BsonArray items ? [.. items] : [call[0]])
            : ("", []);

    /// <summary>The <c>a.b</c> of <c>"$a.b"</c>; null for any other expression.</summary>
    public static string? AsPath(this BsonValue? value) =>
        value is BsonString { Value: ['$', not '$', ..] text } ? text[1..] : null;

    /// <summary>A document of fields, as opposed to one of operators.</summary>
    public static bool IsObject(this BsonValue value) =>
        value is BsonDocument fields && !fields.FirstName().StartsWith('$');

    /// <summary>A plain value that isn't null, and means the same in a filter and in an expression.</summary>
    public static bool IsConstant(this BsonValue value) =>
        value is BsonString { Value: not ['$', ..] } or BsonBoolean or BsonDateTime or BsonObjectId || value.IsNumeric;

    public static bool IsParameter(this BsonValue value) => value is BsonJavaScript;

    public static bool Is(this BsonValue value, int number) => value.IsNumeric && value.ToDouble() == number;

    /// <summary>Whether a field or an operator of one of these names is anywhere in it.</summary>
    public static bool Mentions(this BsonValue value, params string[] names) =>
        (value is BsonDocument fields && fields.Names.Any(names.Contains))
        || value.Children().Any(child => child.Mentions(names));

    /// <summary>A copy with the field set, or without it for null.</summary>
    public static BsonDocument With(this BsonDocument fields, string name, BsonValue? value) => value is null
        ? new(fields.Where(field => field.Name != name))
        : new BsonDocument(fields.Elements).Set(name, value);

    public static BsonDocument MapValues(this BsonDocument fields, Func<BsonValue, BsonValue> change) =>
        new(fields.Select(field => new BsonElement(field.Name, change(field.Value))));

    /// <summary>Replaces the outermost parts of an expression for which <paramref name="change"/> has one.</summary>
    public static BsonValue Replace(this BsonValue value, Func<BsonValue, BsonValue?> change) =>
        change(value) ?? value switch
        {
            BsonDocument fields when !fields.Contains("$literal") => fields.MapValues(part => part.Replace(change)),
            BsonArray items => new BsonArray(items.Select(item => item.Replace(change))),
            _ => value,
        };

    public static string Unlike(this string name, IEnumerable<string> taken) => SchemaBench.Queries.UniqueNames.Free(name, taken.Contains);

    /// <summary>Such as "a, b and c".</summary>
    public static string Listed(IEnumerable<string> names) => NewNames.List(names.Distinct());
}
