namespace SchemaBench.Analysis;

/// <summary>What <c>slowlog</c> found. Its field names are a contract.</summary>
internal sealed record SlowLogSummary(
    List<ShapeSummary> Shapes,
    long Operations,
    long Chatter,
    long Repeats,
    long Unreadable,
    long? FirstUnreadableLine);

/// <summary>
/// The operations that differ only in their literal values. A cursor's later batches count with its query.
/// </summary>
internal sealed record ShapeSummary(
    string Namespace,
    string Operation,
    string Shape,
    long Count,
    long TotalMs,
    long P95Ms,
    long? KeysExamined,
    long? DocsExamined,
    long? Returned,
    double? ExaminedPerReturned,
    string? Plan,
    string? SuggestedIndex,
    string? Note);
