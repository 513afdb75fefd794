using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Where a log's reader reports to as it goes, so that nothing piles up in memory.</summary>
/// <param name="Found">Gets each slow operation.</param>
/// <param name="Unreadable">Gets the number of each line that can't be read.</param>
internal sealed record LogListener(Action<LoggedOperation> Found, Action<long> Unreadable)
{
    /// <summary>Gets every entry, slow or not, with the bytes that <see cref="EntryReader.Parse"/> takes.</summary>
    public Action<LogEntry, ReadOnlySpan<byte>>? Seen { get; init; }
}
