using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>A stage of a query plan, such as <c>IXSCAN</c>, or of a pipeline, such as <c>$lookup</c>.</summary>
/// <param name="Name">As the server calls it.</param>
/// <param name="Fields">What the explain says about it.</param>
/// <param name="Inputs">The stages that feed it.</param>
internal sealed record PlanStage(string Name, BsonDocument Fields, IReadOnlyList<PlanStage> Inputs)
{
    public long? Returned => Fields.Number("nReturned");

    public long? KeysExamined => Fields.Number("keysExamined") ?? OwnTotal("totalKeysExamined");

    public long? DocsExamined => Fields.Number("docsExamined") ?? OwnTotal("totalDocsExamined");

    /// <summary>A pipeline stage's own argument.</summary>
    public BsonDocument Argument => Fields.Document(Name) ?? [];

    /// <summary>
    /// A scan of a clustered collection between two ids is a range scan, whatever older servers call it.
    /// </summary>
    public bool IsCollectionScan =>
        Name == "COLLSCAN" && !(Fields.Contains("minRecord") && Fields.Contains("maxRecord"));

    public bool IsBlockingSort =>
        Name is "SORT" or "$sort" && !Argument.Flag("mergePresorted") && !Argument.Flag("$mergePresorted");

    /// <summary>A stage that changes the documents which its inputs find.</summary>
    public bool IsWrite => Name is "UPDATE" or "DELETE" or "BATCHED_DELETE";

    /// <summary>Not a stage of the server's: it stands above the plan of one shard.</summary>
    public bool IsShard => Name.StartsWith("shard ", StringComparison.Ordinal);

    public bool Spilled => Fields.Flag("usedDisk") || Fields.Number("spills") > 0;

    public IEnumerable<string> Indexes =>
        (Fields.GetValue("indexesUsed", null) as BsonArray ?? [])
            .OfType<BsonString>()
            .Select(name => name.Value)
            .Concat(Fields.Text("indexName") is { } own ? [own] : []);

    public IEnumerable<PlanStage> WithInputs() => Inputs.SelectMany(input => input.WithInputs()).Prepend(this);

    private long? OwnTotal(string name) => Name.StartsWith('$') ? Fields.Number(name) : null;
}
