using System.Text.Json.Serialization;

namespace SchemaBench.Queries;

/// <summary>Something worth knowing about a plan or a design.</summary>
/// <param name="Rule">A stable name, such as <c>collection-scan</c>.</param>
/// <param name="Message">What was seen, with its figures.</param>
/// <param name="Remedy">What to change; null for good news.</param>
internal sealed record Finding(string Rule, string Message, string? Remedy = null)
{
    public const string NothingChecked = "nothing-checked";
    public const string OpenOrder = "open-order";

    /// <summary>It is the same for every design that it is about, so a report says it once.</summary>
    public static Finding NotSharded { get; } =
        new("uneven-shards", "No collection is sharded, so it ran on one shard.", "Give it a shardKey.");

    /// <summary>As a <c>createIndex</c> call. An <c>$or</c> needs one for each branch, parted by semicolons.</summary>
    public string? SuggestedIndex { get => field ?? (Indexes is [] ? null : string.Join("; ", Indexes)); init; }

    /// <summary>The most keys and documents that the remedy could spare a request; null where unknown.</summary>
    public long? Excess { get; init; }

    /// <summary>The same, for the run that found it; a saved result has only the text.</summary>
    [JsonIgnore]
    public IReadOnlyList<IndexSpec> Indexes { get; init; } = [];

    /// <summary>The index that it calls unused, if any, for the run that found it.</summary>
    [JsonIgnore]
    public IndexSpec? Unused { get; init; }
}
