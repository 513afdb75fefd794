using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>A study that was made from a dump and a log, and what its owner should know about it.</summary>
/// <param name="Study">It runs as it stands.</param>
/// <param name="Logged">The operations that came from the log.</param>
/// <param name="Skipped">The shapes that can't be replayed, the costliest first.</param>
/// <param name="Notes">Sentences.</param>
internal sealed record StudyDraft(
    StudySpec Study,
    IReadOnlyList<DraftedOperation> Logged,
    IReadOnlyList<SkippedShape> Skipped,
    IReadOnlyList<string> Notes);

/// <summary>An operation, with the number and the time of its requests in the log.</summary>
internal sealed record DraftedOperation(OperationSpec Spec, MongoCommand Command, long Requests, long TotalMs)
{
    public bool HasLoggedValues { get; init; }
}

internal sealed record SkippedShape(string Command, string Collection, long Requests, long TotalMs, string Reason);
