using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>What an explain says about one query. What it doesn't state is null.</summary>
internal sealed record Plan
{
    public string? Namespace { get; init; }

    /// <summary>The last stage, whose inputs lead back to the scans.</summary>
    public required PlanStage Root { get; init; }

    /// <summary>The other ways to find the documents that the planner considered.</summary>
    public IEnumerable<PlanStage> Rejected { get; init; } = [];

    public long? Returned { get; init; }

    /// <summary>With those of joined collections.</summary>
    public long? KeysExamined { get; init; }

    /// <summary>With those of joined collections.</summary>
    public long? DocsExamined { get; init; }

    /// <summary>
    /// The same on every run. A write's own total also has each document that it fetched again after yielding, which
    /// happens more often on a busy server, so there the stages' counts are added up.
    /// </summary>
    public long? SteadyDocsExamined =>
        DocsExamined is not null && Stages.Any(stage => stage.IsWrite)
            ? Stages.Where(stage => !stage.IsWrite).Sum(stage => stage.DocsExamined)
            : DocsExamined;

    public long? TimeMs { get; init; }

    /// <summary>
    /// Whether more was examined than is counted: a join states no totals before MongoDB 5.0, and on a sharded
    /// cluster its totals leave out what other shards did for it.
    /// </summary>
    public bool IsLowerBound { get; init; }

    /// <summary>
    /// Whether less may have been examined than is counted: <c>explain</c> runs each shard up to the limit, but a
    /// router stops asking for further batches once it has enough rows.
    /// </summary>
    public bool IsUpperBound { get; init; }

    /// <summary>
    /// Whether the counts differ from the totals of the router's own explain, which are wrong for a two-phase write
    /// and for a skip over several shards.
    /// </summary>
    public bool IsRecounted { get; init; }

    /// <summary>The command that was explained, where the reply repeats it.</summary>
    public MongoCommand? Command { get; init; }

    /// <summary>The filter as the planner saw it.</summary>
    public BsonDocument? ParsedQuery { get; init; }

    /// <summary>The collation that the planner used: the command's, or else that of the collection or view.</summary>
    public BsonDocument? Collation { get; init; }

    /// <summary>Equal for the plans of commands that differ only in their values.</summary>
    public (string? Namespace, BsonValue? Command) Shape =>
        (Namespace, Command is null ? null : QueryShape.Of(WireFormat.Write(Command)));

    public IEnumerable<PlanStage> Stages => Root.WithInputs();

    /// <summary>Whether mongosh left stages out, printing <c>[Object]</c> for them.</summary>
    public bool IsCutShort =>
        Stages.Any(stage =>
            stage.Name == "?"
            || stage.Fields.Any(part =>
                part.Name.StartsWith("inputStage", StringComparison.Ordinal)
                && part.Value is BsonArray items
                && items.Any(item => !item.IsBsonDocument)));

    /// <summary>Whether a tool has put the fields in alphabetical order. The server names a stage first.</summary>
    public bool HasSortedFields => Stages.Any(stage => stage.Fields.IndexOfName("stage") > 0);

    /// <summary>How many shards the query reached; null if it didn't go through a sharded cluster's router.</summary>
    public int? Shards =>
        Stages.Where(stage => stage.IsShard).DistinctBy(stage => stage.Name).Count() is > 0 and var n ? n : null;

    public bool CollectionScan => Stages.Any(stage => stage.IsCollectionScan);

    public bool BlockingSort => Stages.Any(stage => stage.IsBlockingSort);

    public List<string> Indexes =>
        [.. Stages.SelectMany(stage => stage.Indexes).Distinct().Order(StringComparer.Ordinal)];
}
