using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Gives the paths that a stage reads other names. The result is null if any of them has none.</summary>
/// <param name="inFilter">The new name of a path in a filter or a <c>localField</c>.</param>
/// <param name="inExpression">The new name of any other, if that differs.</param>
internal sealed class Renaming(Func<string, string?> inFilter, Func<string, string?>? inExpression = null)
{
    private bool failed;

    /// <summary>The paths to put in the place of variables, by names such as <c>$$id</c>.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>For a field that has moved: <c>from.b</c> becomes <c>to.b</c>, and other paths stay.</summary>
    public static Renaming Moving(string from, string to) =>
        new(path => path.IsWithin(from) ? to.Then(path.Below(from)) : path);

    /// <summary>For what is to run inside a field: <c>parent.b</c> becomes <c>b</c>, and other paths fail.</summary>
    public static Renaming Into(string parent) => new(path => path.IsBelow(parent) ? path.Below(parent) : null);

    public Predicate? Apply(Predicate predicate) => Try(() => InPredicate(predicate));

    public List<Predicate>? Apply(IEnumerable<Predicate> predicates) =>
        Try(() => predicates.Select(InPredicate).ToList());

    /// <summary>The names that it writes stay. A <c>$project</c> must have only expressions, besides a 0.</summary>
    public Stage? Apply(Stage stage) => Try(() => new Stage(stage.Name, stage.Name switch
    {
        "$match" => InFilter(stage.Argument),
        "$sort" => new BsonDocument(stage.Fields.Select(key => new BsonElement(Name(key.Name), key.Value))),
        "$lookup" => new BsonDocument(stage.Fields.Select(part => new BsonElement(part.Name, part.Name switch
        {
            "localField" => Name(part.Value.AsString, inFilter),
            "let" => InExpression(part.Value),
            _ => part.Value,
        }))),
        _ => InExpression(stage.Argument),
    }));

    public BsonValue? ApplyToExpression(BsonValue expression) => Try(() => InExpression(expression));

    private T? Try<T>(Func<T> rename)
        where T : class
    {
        failed = false;
        var renamed = rename();
        return failed ? null : renamed;
    }

    private string Name(string path, Func<string, string?>? rename = null)
    {
        var name = (rename ?? inExpression ?? inFilter)(path);
        failed |= name is null;
        return name ?? path;
    }

    private BsonDocument InFilter(BsonValue filter) => Filters.AllOf(Filters.Conjuncts(filter).Select(InPredicate));

    private Predicate InPredicate(Predicate predicate)
    {
        switch (predicate)
        {
            case { Field: { } field }:
                return predicate with { Field = Name(field, inFilter) };
            case { Expression: { } expression }:
                return Predicate.Expr(InExpression(expression));
            case { Operator: "$or" or "$nor", Value: BsonArray branches }:
                return predicate with { Value = new BsonArray(branches.Select(InFilter)) };
            default:
                failed = true;
                return predicate;
        }
    }

    private BsonValue InExpression(BsonValue expression) => expression.Replace(part => part switch
    {
        BsonString { Value: var text } when Variables.TryGetValue(text.Head(), out var path) =>
            "$" + path.Then(text.Below(text.Head())),
        BsonString when Expressions.Paths(part).FirstOrDefault() is { } path =>
            Name(path) is [_, ..] name ? "$" + name : "$$ROOT",
        _ => (BsonValue?)null,
    });
}
