using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>The stages of an aggregation, in order.</summary>
internal sealed record Pipeline(BsonArray Body)
{
    public Pipeline(IEnumerable<Stage> stages)
        : this(new BsonArray(stages.Select(stage => stage.Body)))
    {
    }

    public static Pipeline Empty { get; } = new(new BsonArray());

    public IEnumerable<Stage> Stages => Body.Select(stage => new Stage(stage));

    /// <summary>Each stage, followed by those of the pipelines inside it.</summary>
    public IEnumerable<Stage> AllStages =>
        Stages.SelectMany(stage => stage.Pipelines.SelectMany(inner => inner.AllStages).Prepend(stage));

    public BsonDocument[] ToDocuments() => [.. Body.OfType<BsonDocument>()];

    public override string ToString() => ShellWriter.Source(Body);
}
