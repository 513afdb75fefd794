using System.Diagnostics;
using System.Text.Json;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>One workload while it runs: what each step needs, and the result that the steps fill in.</summary>
internal sealed class StudyRun(Fixture fixture, RunOptions options, CancellationToken token)
{
    public Stopwatch Clock { get; } = Stopwatch.StartNew();

    public Fixture Fixture => fixture;

    public Server Server => fixture.Server;

    /// <summary>Its cases grow when twins with suggested indexes are added.</summary>
    public Workload Workload { get; set; } = fixture.Workload;

    public RunOptions Options => options;

    public RequestAllowance Allowance => field ??= new(this);

    public TimeSpan Timeout => options.Timeout;

    public Progress Progress => options.Progress;

    public CancellationToken Token => token;

    public StudyResult Result { get; } = Describe(fixture.Workload);

    /// <summary>The cases that gave right answers, with about how long a request and its preparation took.</summary>
    public Dictionary<Case, (CaseResult Result, TimeSpan RequestTime, TimeSpan PrepareTime)> Correct { get; } = [];

    public DesignSession Open(Design design, SeededDatabase database, Action<MongoClientSettings>? configure = null) =>
        new(Server, design, database.Name, Timeout, token, configure);

    /// <summary>For checking answers and counting work, which an outage must not pass unseen.</summary>
    public DesignSession OpenWatched(
        Design design, SeededDatabase database, Action<MongoClientSettings>? configure = null) =>
        Open(design, database, Server.Outages.Attach + configure);

    /// <summary>An explain also runs the plans that lose. Atlas's shared tiers allow five minutes at most.</summary>
    public WorkRecorder NewRecorder(SeededDatabase database) => new(
        Server.Client.GetDatabase(database.Name),
        TimeSpan.FromSeconds(Math.Min(2 * Timeout.TotalSeconds, Server.Info.SharedTier ? 300 : double.MaxValue)),
        token);

    public string? WhySkipped(Design design) =>
        design.NeedsReplicaSet && Server.Info.Topology == Topology.Standalone
            ? "It needs a replica set. Add --replica-set with Docker or mongod, or give one with --uri."
            : null;

    private static StudyResult Describe(Workload workload)
    {
        var (study, settings, source, _) = workload;
        return new StudyResult
        {
            Name = study.Name,
            Description = study.Description,
            Scale = settings.Scale,
            Seed = settings.Seed,
            Settings = settings.Values.ToDictionary(
                pair => pair.Key, pair => JsonSerializer.SerializeToElement(pair.Value)),
            SourceRecords = study.CountAnyRecords(source),
            RecordName = study.RecordName,
            DailyMix = new(study.DailyMix),
            IsPartial = !workload.Designs.All(workload.HasAllCasesOf),
            Designs =
            [
                .. workload.Designs.Select(design => new DesignResult
                {
                    Name = design.Name,
                    Description = design.Description,
                    IsPublished = design.IsPublished,
                }),
            ],
        };
    }
}
