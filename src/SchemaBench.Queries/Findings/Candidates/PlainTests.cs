using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A filter as the planner takes it, with the comparisons in an <c>$expr</c> as plain tests.</summary>
internal static class PlainTests
{
    /// <summary>Stands for a value that differs from row to row.</summary>
    public static BsonValue Varying { get; } = Placeholder.For("");

    /// <summary>The tests that must all hold, each in its plain form.</summary>
    public static IEnumerable<BsonElement> Of(BsonValue filter) =>
        (filter as BsonDocument ?? []).SelectMany(part => part switch
        {
            { Name: "$and", Value: BsonArray parts } => parts.SelectMany(Of),
            { Name: "$expr" } => Comparisons(part.Value),
            { Name: "$or", Value: BsonArray branches } =>
                [new("$or", new BsonArray(branches.Select(branch => All(Of(branch)))))],
            { Value: BsonDocument tests } when tests.GetValue("$in", null) is BsonJavaScript list =>
                [new(part.Name, new BsonDocument(tests.Elements).Set("$in", new BsonArray { list }))],
            _ => [part],
        });

    /// <summary>An index serves a comparison of a field with a value that no field of the same row goes into.</summary>
    private static IEnumerable<BsonElement> Comparisons(BsonValue expression)
    {
        if (expression is not BsonDocument { ElementCount: 1 } test || test[0] is not BsonArray sides)
        {
            return [];
        }

        var name = test.FirstName();
        var field = sides.OfType<BsonString>().FirstOrDefault(side => side.Value is ['$', not '$', ..]);
        return name switch
        {
            "$and" => sides.SelectMany(Comparisons),
            "$or" => [new("$or", new BsonArray(sides.Select(side => All(Comparisons(side)))))],
            "$eq" or "$gt" or "$gte" or "$lt" or "$lte"
                when field is not null && Expressions.Paths(sides).Count() == 1 =>
                [new(field.Value[1..], new BsonDocument(name == "$eq" ? name : "$gte", Varying))],
            _ => [],
        };
    }

    public static BsonDocument All(IEnumerable<BsonElement> tests) =>
        new("$and", new BsonArray(tests.Select(test => new BsonDocument(test))));
}
