using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Looks into the expressions of an aggregation.</summary>
internal static class Expressions
{
    /// <summary>The path of <c>$$ROOT</c>.</summary>
    public const string WholeDocument = "";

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
        BsonDocument fields => fields.Where(f => f.Name != "$literal").SelectMany(f => References(f.Value)),
        BsonArray items => items.SelectMany(References),
        _ => [],
    };

    /// <summary>The field in the first <c>{ $eq: ["$field", "$$variable"] }</c>, as a correlated join has.</summary>
    public static string? FieldEqualToVariable(BsonValue expression)
    {
        if ((expression as BsonDocument)?.GetValue("$eq", null) is BsonArray { Count: 2 } sides
            && sides.Any(side => side is BsonString { Value: ['$', '$', ..] })
            && sides.OfType<BsonString>().FirstOrDefault(side => side.Value is ['$', not '$', ..]) is { } field)
        {
            return field.Value[1..];
        }

        return expression.Children().Select(FieldEqualToVariable).FirstOrDefault(found => found is not null);
    }
}
