using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A command with placeholders, made ready to be filled in for request after request.</summary>
internal sealed class CommandTemplate(MongoCommand command)
{
    private readonly Func<BsonDocument, BsonValue>? filter = Compile(command.Filter);
    private readonly Func<BsonDocument, BsonValue>? sort = Compile(command.Sort);
    private readonly Func<BsonDocument, BsonValue>? skip = Compile(command.Skip);
    private readonly Func<BsonDocument, BsonValue>? limit = Compile(command.Limit);
    private readonly Func<BsonDocument, BsonValue>? collation = Compile(command.Collation);
    private readonly Func<BsonDocument, BsonValue>? documents = Compile(command.Documents);
    private readonly Func<BsonDocument, BsonValue>? pipeline = Compile(command.Pipeline.Body, isExpression: true);
    private readonly Func<BsonDocument, BsonValue>? change = Compile(command.Change, command.Change is BsonArray);

    private readonly Func<BsonDocument, BsonValue>? projection =
        Compile(command.Projection, command.Kind == CommandKind.Find);

    private readonly Func<BsonDocument, BsonValue>? options = Compile(new BsonDocument(command.Options.Select(option =>
        new BsonElement(option.Name, TemplateBinder.GuardExpressions(option.Value, option.Name == "let")))));

    public MongoCommand Command => command;

    public bool Writes { get; } = command.Writes;

    public MongoCommand Bind(BsonDocument parameters) => command with
    {
        Filter = filter?.Invoke(parameters) ?? command.Filter,
        Sort = sort?.Invoke(parameters) ?? command.Sort,
        Projection = projection?.Invoke(parameters) ?? command.Projection,
        Skip = skip?.Invoke(parameters) ?? command.Skip,
        Limit = limit?.Invoke(parameters) ?? command.Limit,
        Collation = collation?.Invoke(parameters) ?? command.Collation,
        Pipeline = pipeline is null ? command.Pipeline : new Pipeline(pipeline(parameters).AsBsonArray),
        Change = change?.Invoke(parameters) ?? command.Change,
        Documents = documents?.Invoke(parameters) ?? command.Documents,
        Options = options?.Invoke(parameters).AsBsonDocument ?? command.Options,
    };

    /// <summary>Null for a part without placeholders.</summary>
    private static Func<BsonDocument, BsonValue>? Compile(BsonValue? part, bool isExpression = false) =>
        part is null || !Placeholder.NamesIn(part).Any()
            ? null
            : TemplateBinder.Compile(TemplateBinder.GuardExpressions(part, isExpression));
}
