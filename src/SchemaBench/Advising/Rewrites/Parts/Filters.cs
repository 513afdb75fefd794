using MongoDB.Bson;
using SchemaBench.Queries;
using static SchemaBench.Advising.Rewrites.Syntax;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Takes a filter apart into the tests that must all pass, and puts them together again.</summary>
internal static class Filters
{
    /// <summary>Each is a filter with one field.</summary>
    public static List<BsonDocument> Tests(BsonValue filter) =>
    [
        .. filter.AsBsonDocument.SelectMany(part => part switch
        {
            { Name: "$and", Value: BsonArray all } => all.SelectMany(Tests),
            { Name: "$expr" } when part.Value.AsCall() is ("$and", var all) =>
                all.SelectMany(each => Tests(Doc("$expr", each))),
            _ => [new BsonDocument(part)],
        }),
    ];

    /// <summary>Nothing for any stage but a <c>$match</c>.</summary>
    public static List<BsonDocument> Tests(this Stage stage) => stage.Name == "$match" ? Tests(stage.Fields) : [];

    public static BsonDocument AllOf(IEnumerable<BsonDocument> filters)
    {
        var (filter, others) = (new BsonDocument(), new BsonArray());
        foreach (var named in filters.SelectMany(Tests).Distinct().GroupBy(test => test.FirstName()))
        {
            BsonValue[] values = [.. named.Select(test => test[0])];
            var operators = values.OfType<BsonDocument>().SelectMany(value => value).ToList();
            if (values.Length == 1 || named.Key == "$expr")
            {
                filter[named.Key] = values.Length == 1 ? values[0] : Call("$and", values);
            }
            else if (values.All(IsRange) && operators.DistinctBy(part => part.Name).Count() == operators.Count)
            {
                filter[named.Key] = new BsonDocument(operators);
            }
            else
            {
                others.AddRange(named);
            }
        }

        return filter.Add("$and", others, others.Count > 0);
    }

    /// <summary>One <c>$match</c>, or none for no tests.</summary>
    public static Stage[] Match(params IEnumerable<BsonDocument> tests) =>
        AllOf(tests) is { ElementCount: > 0 } filter ? [new Stage("$match", filter)] : [];

    /// <summary>The whole document, where it may read any.</summary>
    public static IEnumerable<string> Paths(this BsonDocument test) =>
        new Stage("$match", test).Reads ?? new HashSet<string> { Expressions.WholeDocument };

    /// <summary>What a test asks of its field, with <c>$eq</c> where no operator is written.</summary>
    public static BsonDocument Operators(this BsonDocument test) =>
        test[0] is BsonDocument operators && !operators.IsObject() ? operators : Doc("$eq", test[0]);

    /// <summary>Whether it tests one field for having some value, so that any item of an array can pass it.</summary>
    public static bool IsPositive(this BsonDocument test) =>
        !test.FirstName().StartsWith('$') && !test.FirstName().HasNumber() && test.Operators().All(part =>
            part.Name is "$eq" or "$in" or "$gt" or "$gte" or "$lt" or "$lte" or "$regex" or "$options");

    /// <summary>Whether it fails where its field is missing. A parameter may be null, which passes.</summary>
    public static bool NeedsValue(this BsonDocument test) => test.IsPositive() && test.Operators().Any(part =>
        part.Name is "$gt" or "$lt" or "$regex" ? !part.Value.IsBsonMinKey && !part.Value.IsBsonMaxKey
        : part.Name == "$in" ? part.Value is BsonArray values && values.All(IsValue)
        : IsValue(part.Value));

    /// <summary>The comparison that holds with its sides swapped; null for any other operator.</summary>
    public static string? Mirrored(string comparison) => comparison switch
    {
        "$eq" or "$ne" => comparison,
        "$gt" => "$lt",
        "$gte" => "$lte",
        "$lt" => "$gt",
        "$lte" => "$gte",
        _ => null,
    };

    /// <summary>A comparison in an expression, read from the left and then from the right.</summary>
    public static IEnumerable<(BsonValue Left, string Name, BsonValue Right)> Readings(BsonValue? expression) =>
        expression?.AsCall() switch
        {
            ("$in", [var item, var list]) => [(item, "$in", list)],
            (var name, [var left, var right]) when Mirrored(name) is { } mirrored =>
                [(left, name, right), (right, mirrored, left)],
            _ => [],
        };

    private static bool IsValue(BsonValue value) => value.IsConstant() || value.IsBsonRegularExpression;

    private static bool IsRange(BsonValue value) => value is BsonDocument { ElementCount: > 0 } operators
        && operators.Names.All(name => name is "$gt" or "$gte" or "$lt" or "$lte");
}
