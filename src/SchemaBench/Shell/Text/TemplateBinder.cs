using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Fills in the placeholders of a parsed value.</summary>
internal static class TemplateBinder
{
    /// <summary>
    /// Marks, in front of its name, a placeholder that stands where the server evaluates expressions.
    /// </summary>
    private const char InExpression = '\0';

    /// <summary>
    /// Marks the placeholders in a command's expressions. There, text such as "$5" would be read as a field's path,
    /// so it is filled in under <c>$literal</c>.
    /// </summary>
    public static BsonValue GuardExpressions(BsonValue value, bool isExpression) =>
        value switch
        {
            BsonJavaScript placeholder when isExpression => Placeholder.For(InExpression + placeholder.Code),
            BsonArray array => new BsonArray(array.Select(item => GuardExpressions(item, isExpression))),
            BsonDocument document => new BsonDocument(document.Select(field => new BsonElement(
                field.Name, GuardExpressions(field.Value, HoldsExpression(field.Name, isExpression))))),
            _ => value,
        };

    /// <summary>A function that fills in the placeholders, copying only the containers that lead to one.</summary>
    public static Func<BsonDocument, BsonValue> Compile(BsonValue template)
    {
        switch (template)
        {
            case BsonJavaScript { Code: [InExpression, .. var guarded] }:
                var plain = Compile(Placeholder.For(guarded));
                return values =>
                {
                    var value = plain(values);
                    return LooksLikeCode(value) ? new BsonDocument("$literal", value) : value;
                };

            case BsonJavaScript { Code: var name }:
                return values =>
                    values.TryGetValue(name, out var value)
                        ? value
                        : throw new ArgumentException(Names.Unknown("parameter", name, values.Names));

            case BsonDocument document when Placeholder.NamesIn(document).Any():
                var fields = document.Select(field => (field.Name, Bind: Compile(field.Value))).ToArray();
                return values =>
                {
                    var bound = new BsonDocument();
                    foreach (var (name, bind) in fields)
                    {
                        bound.Add(name, bind(values));
                    }

                    return bound;
                };

            case BsonArray array when Placeholder.NamesIn(array).Any():
                var items = array.Select(Compile).ToArray();
                return values => new BsonArray(items.Select(bind => bind(values)));

            default:
                return _ => template;
        }
    }

    public static bool HoldsExpression(string field, bool inherited) => field switch
    {
        "$match" or "$literal" or "restrictSearchWithMatch" or "$geoNear" => false,
        "$expr" => true,
        _ => inherited,
    };

    public static bool LooksLikeCode(BsonValue value) =>
        value switch
        {
            BsonString text => text.Value.StartsWith('$'),
            BsonDocument document => document.Any(field => field.Name.StartsWith('$') || LooksLikeCode(field.Value)),
            BsonArray array => array.Any(LooksLikeCode),
            _ => false,
        };
}
