using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>One test in a filter, such as <c>price: { $gt: 5 }</c>. <see cref="Filters"/> finds them.</summary>
/// <param name="Field">A dotted path; null for a test of the whole row, such as <c>$expr</c> or <c>$or</c>.</param>
/// <param name="Operator">Where none is written, <c>$regex</c> for a pattern and <c>$eq</c> for all else.</param>
/// <param name="Value">The operator's argument.</param>
internal sealed record Predicate(string? Field, string Operator, BsonValue Value)
{
    /// <summary>What is written beside the operator and belongs to it, such as a pattern's <c>$options</c>.</summary>
    public BsonDocument Modifiers { get; init; } = [];

    /// <summary>Whether it is <c>{ $eq: params.x }</c>, where <c>params.x</c> alone might be a pattern.</summary>
    public bool KeepsOperator { get; init; }

    public bool IsEquality => Field is not null && Operator == "$eq";

    public bool IsRange => Operator is "$gt" or "$gte" or "$lt" or "$lte";

    /// <summary>Whether it asks a field for some value, so that an array passes if any of its items does.</summary>
    public bool IsPositive =>
        Field is not null && !Field.HasNumber() && (IsRange || Operator is "$eq" or "$in" or "$regex");

    /// <summary>Whether it is positive and fails where its field is missing. A parameter may be null.</summary>
    public bool RejectsMissing => IsPositive && Operator switch
    {
        "$gt" or "$lt" or "$regex" => !Value.IsBsonMinKey && !Value.IsBsonMaxKey,
        "$in" => Value is BsonArray values && values.All(IsPresent),
        _ => IsPresent(Value),
    };

    /// <summary>The argument of an <c>$expr</c>; null for any other predicate.</summary>
    public BsonValue? Expression => this is { Field: null, Operator: "$expr" } ? Value : null;

    /// <summary>The pattern of a <c>$regex</c> with its options; null for any other, or for a parameter.</summary>
    public BsonRegularExpression? Pattern => Patterns.In(Operators);

    /// <summary>The operator with its argument and its modifiers.</summary>
    public BsonDocument Operators => new BsonDocument(Operator, Value).AddRange(Modifiers);

    /// <summary>The conjuncts of each branch of an <c>$or</c> or a <c>$nor</c>, also in an <c>$expr</c>.</summary>
    public IEnumerable<List<Predicate>> Branches => this switch
    {
        { Field: null, Operator: "$or" or "$nor", Value: BsonArray branches } => branches.Select(Filters.Conjuncts),
        _ when Expression?.AsCall() is ("$or", var branches) =>
            branches.Select(branch => Filters.Conjuncts(Expr(branch).ToFilter())),
        _ => [],
    };

    /// <summary>The conjuncts inside an <c>$elemMatch</c> or a <c>$not</c>, with their whole paths.</summary>
    public IEnumerable<Predicate> Inner =>
        this is { Operator: "$elemMatch" or "$not", Value: BsonDocument inner } ? Filters.Conjuncts(inner, Field) : [];

    /// <summary>The paths that it reads; <see cref="Expressions.WholeDocument"/> where that may be any.</summary>
    public IEnumerable<string> Paths => this switch
    {
        _ when Inner.Any() => Inner.SelectMany(part => part.Paths).Distinct(),
        { Field: { } path } => [path],
        { Expression: { } expression } => Expressions.Paths(expression).Distinct(),
        { Operator: "$comment" } => [],
        { Operator: "$or" or "$nor", Value: BsonArray } =>
            Branches.SelectMany(branch => branch).SelectMany(part => part.Paths).Distinct(),
        _ => [Expressions.WholeDocument],
    };

    public static Predicate Expr(BsonValue expression) => new(null, "$expr", expression);

    /// <summary>
    /// Itself if it has a field. For an <c>$expr</c> that compares a field with something that reads no field, that
    /// comparison with the field on the left; its value is then an expression. Otherwise null.
    /// </summary>
    /// <remarks>
    /// It shows what is compared, and can't replace the <c>$expr</c>: the two differ on arrays, on missing fields and
    /// on values of other types.
    /// </remarks>
    public Predicate? AsComparison()
    {
        if (Expression is null)
        {
            return Field is null ? null : this;
        }

        return Expressions.Comparisons(Expression)
            .Where(each => each.Left.AsPath() is not null && !Expressions.Paths(each.Right).Any())
            .Select(each => new Predicate(each.Left.AsPath(), each.Operator, each.Right))
            .FirstOrDefault();
    }

    /// <summary>A filter with this predicate alone, as people write it.</summary>
    public BsonDocument ToFilter()
    {
        if (Field is null)
        {
            return Operators;
        }

        var needsNoOperator = Operator switch
        {
            "$eq" => !KeepsOperator && !Value.IsBsonRegularExpression && (!Value.IsBsonDocument || Value.IsObject()),
            "$regex" => Value.IsBsonRegularExpression && Modifiers.ElementCount == 0,
            _ => false,
        };
        return new(Field, needsNoOperator ? Value : Operators);
    }

    public override string ToString() => ShellWriter.SourceLine(ToFilter());

    private static bool IsPresent(BsonValue value) =>
        value.IsConstant() || value.IsString || value.IsBsonRegularExpression;
}
