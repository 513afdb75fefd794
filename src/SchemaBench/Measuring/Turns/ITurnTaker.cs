namespace SchemaBench.Measuring;

/// <summary>A case that sends its requests when it is told to, in this process or in another.</summary>
internal interface ITurnTaker
{
    TurnShape Shape { get; }

    /// <summary>The number of the request that would come next.</summary>
    long Position { get; }

    /// <summary>Sends the requests from number <paramref name="first"/> on, and times each, in ns.</summary>
    Task<double[]> TakeAsync(long first, int count);
}

/// <summary>What is needed to plan a case's turns.</summary>
/// <param name="Rotation">How many requests go by before they repeat; 0 for a write's, which never do.</param>
/// <param name="RequestNs">About how long a request takes.</param>
/// <param name="PrepareNs">The untimed work before each request.</param>
/// <param name="ReseedNs">Set for a write whose request 0 goes back to fresh data: how long seeding takes.</param>
internal sealed record TurnShape(int Rotation, double RequestNs, double PrepareNs = 0, double? ReseedNs = null)
{
    /// <summary>A write that makes documents grow gets about this long on the same data.</summary>
    private const double NsBetweenReseeds = 60e6;

    /// <summary>Where the requests take next to no time, making them ready is what costs.</summary>
    private const int MostInTurn = 2000;

    public int RequestsBetweenReseeds() => RequestsIn(NsBetweenReseeds);

    /// <summary>One at least.</summary>
    public int RequestsIn(double nanoseconds) =>
        (int)Math.Clamp(nanoseconds / (RequestNs + PrepareNs), 1, MostInTurn);

    /// <summary>The time for a request with all that goes untimed.</summary>
    public double CostNs() => RequestNs + PrepareNs + ((ReseedNs ?? 0) / RequestsBetweenReseeds());
}
