using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising.Rewrites;

/// <summary>Gives the paths that a stage reads other names. The result is null if any of them has none.</summary>
/// <param name="inFilter">The new name of a path in a filter or a <c>localField</c>.</param>
/// <param name="inExpression">The new name of any other, if that differs.</param>
internal sealed class Renaming(Func<string, string?> inFilter, Func<string, string?>? inExpression = null)
{
    private bool failed;

    /// <summary>The paths to put in the place of variables, by names such as <c>$$id</c>.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>For what is moved inside the field: <c>a.b</c> becomes <c>b</c>.</summary>
    public static Renaming Into(string parent) => new(path => path.IsBelow(parent) ? path.Below(parent) : null);

    public BsonDocument? Filter(BsonDocument filter) => Try(() => InFilter(filter));

    public BsonValue? Expression(BsonValue expression) => Try(() => InExpression(expression));

    /// <summary>The names that it writes stay. A <c>$project</c> must have only expressions, besides a 0.</summary>
    public Stage? Stage(Stage stage) => Try(() => new Stage(stage.Name, stage.Name switch
    {
        "$match" => InFilter(stage.Fields),
        "$sort" => new BsonDocument(stage.Fields.Select(key => new BsonElement(Name(key.Name), key.Value))),
        "$lookup" => new BsonDocument(stage.Fields.Select(part => new BsonElement(part.Name, part.Name switch
        {
            "localField" => Name(part.Value.AsString, inFilter),
            "let" => InExpression(part.Value),
            _ => part.Value,
        }))),
        _ => InExpression(stage.Argument),
    }));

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

    private BsonDocument InFilter(BsonDocument filter) => new(filter.Select(part => part switch
    {
        { Name: "$and" or "$or" or "$nor", Value: BsonArray all } =>
            new BsonElement(part.Name, new BsonArray(all.Select(each => InFilter(each.AsBsonDocument)))),
        { Name: "$expr" } => new(part.Name, InExpression(part.Value)),
        { Name: ['$', ..] } => new(Name(part.Name, _ => null), part.Value),
        _ => new(Name(part.Name, inFilter), part.Value),
    }));

    private BsonValue InExpression(BsonValue expression) => expression.Replace(part => part switch
    {
        BsonString { Value: var text } when Variables.TryGetValue(text.Head(), out var path) =>
            "$" + path.Then(text.Below(text.Head())),
        BsonString when Expressions.Paths(part).FirstOrDefault() is { } path => "$" + Name(path),
        _ => (BsonValue?)null,
    });
}
