using MongoDB.Bson;

namespace SchemaBench;

/// <summary>
/// A write: an endless series of requests, and the reads that check them. Each design gets its own freshly seeded
/// database for each write, so no other case sees the changes.
/// </summary>
public sealed class WriteOperation<TSource, TRequest>(string name, string description)
    : Operation<TSource>(name, description),
        IWrite
    where TSource : class
    where TRequest : notnull
{
    /// <summary>
    /// The request with the given number, from 0, for the source as seeded. Requests are sent in order and once each.
    /// They should keep the data in a steady state, as by moving on in time; else set
    /// <see cref="ReseedEachIteration"/>.
    /// </summary>
    public required Func<TSource, long, TRequest> Request { get; init; }

    /// <summary>The source as it is after the requests, for the oracles of the checks.</summary>
    public required Func<TSource, IReadOnlyList<TRequest>, TSource> Apply { get; init; }

    /// <summary>
    /// Given the source after the requests, and the requests: reads that would show a lost, repeated or wrong write.
    /// A design answers those that it handles. A read used only here need not be among the study's operations.
    /// </summary>
    public required Func<TSource, IReadOnlyList<TRequest>, IEnumerable<ReadCheck>> Checks { get; init; }

    /// <summary>How many requests are sent before the checks. Their work is counted.</summary>
    public int CheckedRequests { get; init; } = 3;

    /// <summary>Whether any order of requests gives the same answers. If not, a load sends one at a time.</summary>
    public bool Commutes { get; init; }

    /// <summary>
    /// Whether timing starts each iteration from freshly seeded data, for writes that make documents grow.
    /// </summary>
    public bool ReseedEachIteration { get; init; }

    internal Func<TSource, long, int, ChosenWrites>? Choose { get; init; }

    internal Func<TSource, BsonValue, TRequest>? Parse { get; init; }

    internal Func<TSource, IEnumerable<TRequest>, IEnumerable<IEnumerable<ReadCheck>>>? AimedChecks { get; init; }

    ChosenWrites IWrite.ChosenFor(object source, long firstNumber, int most) =>
        Choose is null || most == 0 ? new([], false) : Choose((TSource)source, firstNumber, most);

    object? IWrite.ParseRequest(object source, BsonValue given) => Parse is null ? null : Parse((TSource)source, given);

    IEnumerable<IEnumerable<ReadCheck>> IWrite.AimedChecksFor(object source, IEnumerable<object> requests) =>
        AimedChecks?.Invoke((TSource)source, requests.Cast<TRequest>()) ?? [];

    object IWrite.RequestAt(object source, long number) => Request((TSource)source, number);

    object IWrite.ApplyTo(object source, IEnumerable<object> requests) =>
        Apply((TSource)source, [.. requests.Cast<TRequest>()]);

    IEnumerable<ReadCheck> IWrite.ChecksFor(object sourceAfter, IEnumerable<object> requests) =>
        Checks((TSource)sourceAfter, [.. requests.Cast<TRequest>()]);
}
