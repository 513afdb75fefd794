using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Finds and renames the fields that stages use.</summary>
internal static class FieldUse
{
    /// <summary>The path in an expression such as <c>"$price"</c>; null for any other.</summary>
    public static string? PathOf(BsonValue? expression) => (expression as BsonString)?.Value switch
    {
        ['$', not '$', ..] text => text[1..],
        var text => text?.Split('.', 2) is ["$$ROOT" or "$$CURRENT", var path] ? path : null,
    };

    /// <summary>Whether a path may hold something else after the stage.</summary>
    public static bool Changes(Stage stage, string path) => stage switch
    {
        { Writes: { } written } => written.Any(each => each.Overlaps(path)),
        { Name: "$project" } when stage.Fields.GetValue(path.Head(), null) is { } kept =>
            !((kept.IsNumeric || kept.IsBoolean) && kept.ToBoolean()),
        _ => true,
    };

    /// <summary>A <c>$match</c> or a <c>$sort</c> that looks at another field, and at the same paths in it.</summary>
    public static Stage Renamed(Stage stage, string from, string to)
    {
        string Path(string path) => path.IsWithin(from) ? to + path[from.Length..] : path;

        BsonValue Expression(BsonValue value) => value switch
        {
            _ when PathOf(value) is { } path => "$" + Path(path),
            BsonArray items => new BsonArray(items.Select(Expression)),
            BsonDocument fields when !fields.Contains("$literal") =>
                Terms.Doc(fields.Select(field => (field.Name, Expression(field.Value)))),
            _ => value,
        };

        BsonValue Filter(BsonValue value) => value is not BsonDocument tests ? value : Terms.Doc(tests.Select(test =>
            test switch
            {
                { Name: "$expr" } => (test.Name, Expression(test.Value)),
                { Name: ['$', ..], Value: BsonArray branches } => (test.Name, new BsonArray(branches.Select(Filter))),
                _ => (Path(test.Name), test.Value),
            }));

        return new(stage.Name, Filter(stage.Argument));
    }
}
