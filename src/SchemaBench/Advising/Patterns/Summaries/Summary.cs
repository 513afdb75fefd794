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
    public List<Stage> Stages => [.. Steps, new("$group", Expressions.Doc("_id", Id).AddRange(Measures.Kept))];

    /// <summary>The same for the rows' ids alone.</summary>
    public List<Stage> KeyStages => [.. Steps, new("$group", Expressions.Doc("_id", Id))];

    /// <summary>The keys by which an index of the source can find the documents behind a row, a day last.</summary>
    public List<SummaryKey> SourceKeys =>
    [
        .. Keys.Where(key => key.Field is { } path && (IsStored(path) || path == UnwoundKey)).OrderBy(key => key.IsDay),
    ];

    /// <summary>
    /// The path of the first key that is stored in an array and only unwound. A filter on that path finds the
    /// document by any item, unless the unwinding keeps empty arrays.
    /// </summary>
    public string? UnwoundKey => Keys.Select(key => key.Field).OfType<string>().FirstOrDefault(path =>
        Steps.Where(step => !step.Preserves(path)).ToList() is [{ UnwoundPath: { } array } unwind]
        && path.IsWithin(array)
        && !unwind.PreservesEmpty);

    /// <summary>The paths of the source that it is made from; null for any.</summary>
    public IEnumerable<string>? Reads => ReadsOf(Stages);

    private BsonDocument Id => Expressions.Doc(Keys.Select(key => (key.Name, PartOfId(key))));

    public static IEnumerable<string>? ReadsOf(List<Stage> stages) =>
        stages.Exists(stage => stage.Reads is null) ? null : stages.SelectMany(stage => stage.Reads!);

    /// <summary>A field of the source's documents as they reach the group.</summary>
    public StoredField Stored(string path) => new(Source.Name, path) { Stages = Steps };

    private static BsonValue PartOfId(SummaryKey key) =>
        key is { IsDay: false, Field: { } path } ? UpkeepCode.KeyPart(path) : key.Value;

    private bool IsStored(string path) => Steps.All(step => step.Preserves(path));
}
