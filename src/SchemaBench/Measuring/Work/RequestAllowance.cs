namespace SchemaBench.Measuring;

/// <summary>
/// Decides how many chosen requests a design is checked on. It goes by counted work and never by the clock, so that
/// every run checks the same ones.
/// </summary>
internal sealed class RequestAllowance(StudyRun run)
{
    /// <summary>The first edge cases find most faults, so they may cost more than the rest.</summary>
    private const double FirstEffort = 10_000_000;

    private const double LaterEffort = 2_200_000;
    private const int FewestEdges = 10;
    private const int FirstEdges = 200;
    private const int MostEdges = 600;
    private const int UsualWrites = 60;
    private const int FewWrites = 20;
    private const int MostWrites = 400;
    private const int SampledRequests = 3;

    private readonly Dictionary<(Design, IRead), double> efforts = [];

    public int Writes => Math.Min(MostWrites, run.Options.EdgeCases ?? (Share < 1 ? FewWrites : UsualWrites));

    /// <summary>A smoke run is meant to take seconds, and a shared tier of Atlas is throttled.</summary>
    private double Share => run.Workload.Settings.Scale == Scale.Smoke || run.Server.Info.SharedTier ? 0.05 : 1;

    /// <summary>How many edge cases, and up to how many possible requests all are checked.</summary>
    /// <param name="read">The operation.</param>
    /// <param name="effort">Of one request to the design.</param>
    /// <param name="reference">
    /// Null for an oracle, which is taken to walk a part of the source for each request.
    /// </param>
    public async Task<(int Edges, int All)> ForAsync(IRead read, double effort, Design? reference)
    {
        if (run.Options.EdgeCases is { } given)
        {
            return (given, given);
        }

        if (reference is null)
        {
            // A study in C# has its own edge cases already.
            var count = (int)(Share * LaterEffort / 40 / (effort + OracleEffort()));
            return (Math.Clamp(count, FewestEdges / 2, MostEdges), count);
        }

        var both = effort + await EffortAsync(reference, read);
        var first = Math.Min(FirstEdges, Share * FirstEffort / both);
        var later = Share * LaterEffort / both;
        var most = run.Options.Shared?.MostEdges.GetValueOrDefault(read.Name, int.MaxValue) ?? int.MaxValue;
        var edges = (int)Math.Clamp(Math.Min(most, Math.Max(first, later)), FewestEdges, MostEdges);
        return (edges, Math.Max(edges, (int)Math.Min(most, later)));
    }

    /// <summary>How many requests an oracle alone may answer, to find the telling ones.</summary>
    public int OracleCalls() => (int)Math.Clamp(Share * LaterEffort / OracleEffort(), FewestEdges, 20_000);

    /// <summary>Of a request of a study file's read, from the first few of its rotation.</summary>
    public async Task<double> EffortAsync(Design design, IRead read)
    {
        if (!efforts.TryGetValue((design, read), out var effort))
        {
            var database = await run.Fixture.ForReadsAsync(design, run.Token);
            var (recorder, work) = (run.NewRecorder(database), new RotationWork());
            using var session = run.Open(design, database, recorder.Attach);
            var requests = read.RequestsFor(run.Workload.Source, new Dictionary<string, string>());
            foreach (var request in requests.Take(SampledRequests))
            {
                work.Add(await recorder.RecordAsync(() => session.AskAsync(design.Handlers[read.Name], request)));
            }

            efforts[(design, read)] = effort = work.Mean.Effort();
        }

        return effort;
    }

    private double OracleEffort() => 20 + ((run.Result.SourceRecords ?? 0) / 50.0);
}
