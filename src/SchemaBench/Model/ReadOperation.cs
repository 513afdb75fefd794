using MongoDB.Bson;

namespace SchemaBench;

/// <summary>A read: seeded requests, a typed answer, and the oracle that knows the right one.</summary>
public sealed class ReadOperation<TSource, TRequest, TAnswer>(string name, string description)
    : Operation<TSource>(name, description),
        IRead
    where TRequest : notnull
{
    /// <summary>What it is measured at several values of. By default nothing, which makes one case.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>
    /// Typical requests for the given parameter values. Timing rotates through them, and they are checked and their
    /// work is counted. Return none where the values don't apply to this source: there is then no case.
    /// </summary>
    public required Func<TSource, IReadOnlyDictionary<string, string>, IEnumerable<TRequest>> Requests { get; init; }

    /// <summary>Requests that are all checked and never timed.</summary>
    public Func<TSource, IReadOnlyDictionary<string, string>, IEnumerable<TRequest>>? EdgeCases { get; init; }

    /// <summary>
    /// Every request that the application may send. The tool checks all of them where that is little work, and
    /// otherwise the ends of the list, those with the largest, smallest and oddest answers, and an even spread. It
    /// reads the first 100,000.
    /// </summary>
    public Func<TSource, IReadOnlyDictionary<string, string>, IEnumerable<TRequest>>? AllowedRequests { get; init; }

    /// <summary>
    /// Computes the right answer without MongoDB. With null, the first design's answer counts as right.
    /// </summary>
    public required Func<TSource, TRequest, TAnswer>? Oracle { get; init; }

    /// <summary>Field order and numeric type never matter, and doubles may differ by one part in a billion.</summary>
    public AnswerOrder Order { get; init; } = AnswerOrder.Exact;

    /// <summary>
    /// How many of <see cref="Requests"/> are checked at the least. These and the edge cases make the digest by which
    /// two runs see that the answers changed.
    /// </summary>
    public int CheckedRequests { get; init; } = 3;

    /// <summary>
    /// How many of <see cref="Requests"/> are checked and have their work counted; by default all. Each is run twice
    /// for that, so lower it for a very long rotation.
    /// </summary>
    public int CountedRequests { get; init; } = int.MaxValue;

    internal Func<TSource, ChosenRequests>? Choose { get; init; }

    internal Func<TSource, BsonValue, TRequest>? Parse { get; init; }

    internal IReadOnlyList<string> Sets { get; init; } = [];

    IReadOnlyList<string> IRead.Sets => Sets;

    bool IRead.HasOracle => Oracle is not null;

    /// <summary>This read with one request, for a write's <c>Checks</c>.</summary>
    public ReadCheck Check(TRequest request) => new(this, request);

    object[] IRead.RequestsFor(object source, IReadOnlyDictionary<string, string> values) =>
        [.. Requests((TSource)source, values).Cast<object>()];

    object[] IRead.EdgeCasesFor(object source, IReadOnlyDictionary<string, string> values) =>
        [.. (EdgeCases?.Invoke((TSource)source, values) ?? []).Cast<object>()];

    ChosenRequests? IRead.ChosenFor(object source) => Choose?.Invoke((TSource)source);

    IEnumerable<object> IRead.AllowedFor(object source, IReadOnlyDictionary<string, string> values) =>
        (AllowedRequests?.Invoke((TSource)source, values) ?? []).Cast<object>();

    object? IRead.ParseRequest(object source, BsonValue given) => Parse is null ? null : Parse((TSource)source, given);

    object? IRead.Expect(object source, object request) => Oracle!((TSource)source, (TRequest)request);
}
