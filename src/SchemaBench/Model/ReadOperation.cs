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
    /// Typical requests for the given parameter values. Timing rotates through them, the first few are checked, and
    /// work is counted on the first. Return none where the values don't apply to this source: there is then no case.
    /// </summary>
    public required Func<TSource, IReadOnlyDictionary<string, string>, IEnumerable<TRequest>> Requests { get; init; }

    /// <summary>Requests that are all checked and never timed.</summary>
    public Func<TSource, IReadOnlyDictionary<string, string>, IEnumerable<TRequest>>? EdgeCases { get; init; }

    /// <summary>
    /// Computes the right answer without MongoDB. With null, the first design's answer counts as right.
    /// </summary>
    public required Func<TSource, TRequest, TAnswer>? Oracle { get; init; }

    /// <summary>Field order and numeric type never matter, and doubles may differ by one part in a billion.</summary>
    public AnswerOrder Order { get; init; } = AnswerOrder.Exact;

    /// <summary>How many of <see cref="Requests"/> are checked.</summary>
    public int CheckedRequests { get; init; } = 3;

    bool IRead.HasOracle => Oracle is not null;

    /// <summary>This read with one request, for a write's <c>Checks</c>.</summary>
    public ReadCheck Check(TRequest request) => new(this, request);

    object[] IRead.RequestsFor(object source, IReadOnlyDictionary<string, string> values) =>
        [.. Requests((TSource)source, values).Cast<object>()];

    object[] IRead.EdgeCasesFor(object source, IReadOnlyDictionary<string, string> values) =>
        [.. (EdgeCases?.Invoke((TSource)source, values) ?? []).Cast<object>()];

    object? IRead.Expect(object source, object request) => Oracle!((TSource)source, (TRequest)request);
}
