using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Takes a filter apart into predicates, and puts predicates together as a filter.</summary>
internal static class Filters
{
    /// <summary>
    /// The predicates that must all hold, however they are nested in <c>$and</c> or in an <c>$or</c> of one branch,
    /// inside <c>$expr</c> too. A parameter that stands for a filter is one predicate that may read anything.
    /// </summary>
    public static List<Predicate> Conjuncts(BsonValue filter) => [.. Conjuncts(filter, parent: null)];

    /// <summary>The same inside an <c>$elemMatch</c> or a <c>$not</c> on the parent.</summary>
    public static IEnumerable<Predicate> Conjuncts(BsonValue filter, string? parent)
    {
        if (filter is not BsonDocument parts)
        {
            return [new(parent, "$and", new BsonArray { filter })];
        }

        return parts.SelectMany(part => part switch
        {
            { Name: "$and", Value: BsonArray { Count: > 0 } all } => all.SelectMany(each => Conjuncts(each, parent)),
            { Name: "$or", Value: BsonArray and [var only] } => Conjuncts(only, parent),
            { Name: "$expr" } => OfExpression(part.Value),
            { Name: ['$', ..] } => OfOperator(parent, part, parts),
            _ => OfField(parent is null ? part.Name : $"{parent}.{part.Name}", part.Value),
        });
    }

    /// <summary>Every predicate in it, however <c>$or</c>, <c>$elemMatch</c> and negations combine them.</summary>
    public static IEnumerable<Predicate> Leaves(BsonValue filter) => Conjuncts(filter).SelectMany(Leaves);

    /// <summary>The filter that holds where they all do.</summary>
    public static BsonDocument AllOf(params IEnumerable<Predicate> conjuncts)
    {
        var filter = new BsonDocument();
        var clashing = new BsonArray();
        foreach (var named in conjuncts.Distinct().GroupBy(each => each.Field ?? each.Operator))
        {
            var all = named.ToList();
            if (named.Key == "$and")
            {
                clashing.AddRange(all.SelectMany(each => each.Value as BsonArray ?? [each.ToFilter()]));
            }
            else if (all is [var only])
            {
                filter.AddRange(only.ToFilter());
            }
            else if (named.Key == "$expr")
            {
                filter["$expr"] = Expressions.Call("$and", all.Select(each => each.Value));
            }
            else if (CanShareField(all))
            {
                filter[named.Key] = new BsonDocument(all.SelectMany(each => each.Operators));
            }
            else
            {
                clashing.AddRange(all.Select(each => each.ToFilter()));
            }
        }

        return filter.Add("$and", clashing, clashing.Count > 0);
    }

    /// <summary>One <c>$match</c>, or no stage for no predicates.</summary>
    public static Stage[] Match(params IEnumerable<Predicate> conjuncts) =>
        AllOf(conjuncts) is { ElementCount: > 0 } filter ? [new Stage("$match", filter)] : [];

    private static IEnumerable<Predicate> Leaves(Predicate predicate) => predicate switch
    {
        { Operator: "$or" or "$nor", Value: BsonArray branches } =>
            branches.SelectMany(branch => Conjuncts(branch, predicate.Field)).SelectMany(Leaves),
        { Operator: "$elemMatch" or "$not", Value: BsonDocument } => predicate.Inner.SelectMany(Leaves),
        _ => [predicate],
    };

    private static IEnumerable<Predicate> OfExpression(BsonValue expression) => expression.AsCall() switch
    {
        ("$and", [_, ..] all) => all.SelectMany(OfExpression),
        ("$or", [var only]) => OfExpression(only),
        _ => [Predicate.Expr(expression)],
    };

    private static IEnumerable<Predicate> OfField(string field, BsonValue value) => value switch
    {
        BsonRegularExpression => [new(field, "$regex", value)],

        // A DBRef is a value, though its names start with a dollar sign.
        BsonDocument operators when operators.FirstName() is ['$', ..] and not ("$ref" or "$id" or "$db") =>
            operators.SelectMany(part => OfOperator(field, part, operators)),
        _ => [new(field, "$eq", value)],
    };

    /// <summary>Nothing for a modifier, which goes with its operator.</summary>
    private static Predicate[] OfOperator(string? field, BsonElement part, BsonDocument siblings)
    {
        if (siblings.Names.Any(name => Modifies(part.Name, name)))
        {
            return [];
        }

        var predicate = new Predicate(field, part.Name, part.Value)
        {
            Modifiers = new(siblings.Where(other => Modifies(other.Name, part.Name))),
            KeepsOperator = part.Name == "$eq" && part.Value.IsParameter(),
        };
        return [predicate];
    }

    private static bool Modifies(string modifier, string name) =>
        (modifier, name) is ("$options", "$regex") or ("$maxDistance" or "$minDistance", "$near" or "$nearSphere");

    /// <summary>A parameter without an operator may be a pattern, so it can't be given <c>$eq</c>.</summary>
    private static bool CanShareField(List<Predicate> predicates) =>
        predicates.DistinctBy(each => each.Operator).Count() == predicates.Count
        && !predicates.Exists(each => each is { IsEquality: true, KeepsOperator: false } && each.Value.IsParameter());
}
