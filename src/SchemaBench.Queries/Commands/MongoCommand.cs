using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>
/// One read or write on one collection, whether it came from a driver, a log or shell text. Commands that ask the
/// same are equal. A <see cref="Placeholder"/> may stand for any value, so the parts are BSON values. They are shared
/// between commands and never changed: make a new command with <c>with</c>.
/// </summary>
/// <param name="Kind">What it does.</param>
/// <param name="Collection">Empty for a pipeline on a whole database.</param>
internal sealed record MongoCommand(CommandKind Kind, string Collection)
{
    public BsonValue Filter { get; init; } = new BsonDocument();

    public BsonValue? Sort { get; init; }

    public BsonValue? Projection
    {
        get;
        init => field = value is BsonDocument { ElementCount: 0 } ? null : value;
    }

    public BsonValue? Skip { get; init; }

    public BsonValue? Limit { get; init; }

    public BsonValue? Collation { get; init; }

    public Pipeline Pipeline { get; init; } = Pipeline.Empty;

    /// <summary>Of an update: operators, a pipeline, or a whole new document.</summary>
    public BsonValue? Change { get; init; }

    /// <summary>Of an insert.</summary>
    public BsonValue? Documents { get; init; }

    /// <summary>The field of a distinct.</summary>
    public string? Key { get; init; }

    /// <summary>All else, such as <c>hint</c> or <c>upsert</c>, by the server's names and sorted by them.</summary>
    public BsonDocument Options
    {
        get;
        init => field = value.ElementCount < 2 ? value : new(value.OrderBy(o => o.Name, StringComparer.Ordinal));
    } = [];

    public bool Writes => Kind >= CommandKind.Insert || Pipeline.Stages.Any(stage => stage.IsOutput);

    /// <summary>Null for a read, and for a pipeline whose target isn't a plain name.</summary>
    public string? WrittenCollection => Kind >= CommandKind.Insert
        ? Collection
        : (Pipeline.Stages.FirstOrDefault(stage => stage.IsOutput)?.OtherCollection as BsonString)?.Value;

    public MongoCommand WithOption(string name, BsonValue value) =>
        this with { Options = new BsonDocument(Options.Elements).Set(name, value) };

    /// <summary>Tidy mongosh, which reads back as an equal command.</summary>
    public override string ToString() => CommandWriter.Write(this);
}
