using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>One test in a filter; its field is null for a test of the whole document.</summary>
internal sealed record Condition(string? Field, string Operator, BsonValue Value);

/// <summary>Splits a filter into tests that must all hold, and puts such tests together again.</summary>
internal static class Conjuncts
{
    /// <summary>The operator of a test that is written without one, as in <c>{ town: "Lyon" }</c>.</summary>
    public const string Bare = "";

    public static IEnumerable<Condition> Of(BsonDocument filter) => filter.SelectMany(part => part switch
    {
        { Name: "$and", Value: BsonArray all } when all.All(each => each.IsBsonDocument) =>
            all.SelectMany(each => Of(each.AsBsonDocument)),
        { Name: "$expr", Value: BsonDocument only } when only.GetValue("$and", null) is BsonArray all =>
            all.SelectMany(each => Of(new BsonDocument("$expr", each))),
        { Name: ['$', ..] } => [new Condition(null, part.Name, part.Value)],
        { Value: BsonDocument tests } when tests.FirstName().StartsWith('$') && !tests.Contains("$regex") =>
            tests.Select(test => new Condition(part.Name, test.Name, test.Value)),
        _ => [new Condition(part.Name, Bare, part.Value)],
    });

    public static BsonDocument Join(IEnumerable<Condition> tests)
    {
        var (filter, clashing) = (new BsonDocument(), new BsonArray());
        foreach (var same in tests.Distinct().GroupBy(test => test.Field ?? test.Operator))
        {
            var all = same.ToList();
            if (all is [var only])
            {
                filter.AddRange(Alone(only));
            }
            else if (same.Key == "$expr")
            {
                filter["$expr"] = Terms.Op("$and", all.Select(test => test.Value));
            }
            else if (all.TrueForAll(test => test is { Field: not null, Operator: not Bare })
                && all.DistinctBy(test => test.Operator).Count() == all.Count)
            {
                filter[same.Key] = Terms.Doc(all.Select(test => (test.Operator, test.Value)));
            }
            else
            {
                clashing.AddRange(all.Select(Alone));
            }
        }

        return clashing.Count == 0 ? filter
            : filter.Contains("$and") ? new("$and", clashing.Add(filter))
            : filter.Add("$and", clashing);
    }

    /// <summary>Whether the test holds for one value only.</summary>
    public static bool IsEquality(Condition test) =>
        test is { Field: not null, Operator: Bare or "$eq", Value: not (BsonDocument or BsonRegularExpression) };

    private static BsonDocument Alone(Condition test) => test switch
    {
        { Field: null } => new(test.Operator, test.Value),
        { Operator: Bare } => new(test.Field, test.Value),
        _ => new(test.Field, new BsonDocument(test.Operator, test.Value)),
    };
}
