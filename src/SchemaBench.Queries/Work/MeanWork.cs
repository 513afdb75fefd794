namespace SchemaBench.Queries;

/// <summary>The figures of <see cref="WorkResult"/>, averaged over requests. One is unknown if it is in any.</summary>
internal sealed record MeanWork
{
    /// <summary>Even on one machine, a round trip takes about as long as examining this many documents.</summary>
    public const long DocumentsPerRoundTrip = 300;

    public double? KeysExamined { get; init; }

    public double? DocsExamined { get; init; }

    public double? RoundTrips { get; init; }

    public double? BytesReceived { get; init; }

    public bool IsLowerBound { get; init; }

    public bool IsUpperBound { get; init; }

    public double? Shards { get; init; }

    public static MeanWork Of(params IReadOnlyList<WorkResult> all)
    {
        double? Mean(Func<WorkResult, long?> figure) =>
            all.All(work => figure(work) is not null) ? Math.Round(all.Average(figure)!.Value, 3) : null;

        return new()
        {
            KeysExamined = Mean(work => work.KeysExamined),
            DocsExamined = Mean(work => work.DocsExamined),
            RoundTrips = Mean(work => work.RoundTrips),
            BytesReceived = Mean(work => work.BytesReceived),
            IsLowerBound = all.Any(work => work.IsLowerBound),
            IsUpperBound = all.Any(work => work.IsUpperBound),
            Shards = Mean(work => work.Shards),
        };
    }

    /// <summary>One figure for all of it, in documents.</summary>
    public double Effort() =>
        (KeysExamined + DocsExamined ?? 1000) + (DocumentsPerRoundTrip * (RoundTrips ?? 1))
        + ((BytesReceived ?? 0) / 20);
}
