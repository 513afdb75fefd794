using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>A collection that holds a query's figures for each key.</summary>
/// <param name="Name">The collection's.</param>
/// <param name="Source">The collection that it sums up.</param>
/// <param name="Steps">What the source's documents go through before they are grouped.</param>
/// <param name="Keys">The parts of its <c>_id</c>, those that requests filter by first.</param>
/// <param name="Measures">Its other fields.</param>
internal sealed record Summary(
    string Name,
    CollectionSpec Source,
    IReadOnlyList<Stage> Steps,
    IReadOnlyList<SummaryKey> Keys,
    SummaryMeasures Measures)
{
    /// <summary>Its collection, as yet without indexes.</summary>
    public CollectionSpec Collection => new(Name, Source.From, Source.PipelineWith(Stages), [], [], null);

    /// <summary>What makes its rows from the source's documents.</summary>
    public List<Stage> Stages =>
        [.. Steps, new("$group", Expressions.Doc("_id", IdOf(Keys)).AddRange(Measures.Kept))];

    /// <summary>The keys by which the documents behind a row can be found in the source.</summary>
    public List<SummaryKey> SourceKeys =>
        [.. Keys.Where(key => key.Field is { } path && Steps.All(step => step.Preserves(path)))];

    /// <summary>The paths of the source that it is made from; null for any.</summary>
    public IEnumerable<string>? Reads =>
        Stages.Exists(stage => stage.Reads is null) ? null : Stages.SelectMany(stage => stage.Reads!);

    /// <summary>A field of the source's documents as they reach the group.</summary>
    public StoredField Stored(string path) => new(Source.Name, path) { Stages = Steps };

    /// <summary>Never null, which <c>$merge</c> would refuse.</summary>
    public static BsonValue IdOf(IReadOnlyList<SummaryKey> keys) =>
        keys.Count == 0 ? "all" : Expressions.Doc(keys.Select(key => (key.Name, key.Value)));
}
