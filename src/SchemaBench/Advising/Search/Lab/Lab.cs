using MongoDB.Driver;
using SchemaBench.FileStudies;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Advising;

/// <summary>Which copy of a design's data is meant.</summary>
internal enum Copy
{
    /// <summary>Stays as it was seeded. Reads run on it, and writes are explained on it.</summary>
    Frozen,

    /// <summary>Writes run on it.</summary>
    Written,

    /// <summary>A second one for writes, so that two designs with the same documents can take turns.</summary>
    Rival,
}

/// <summary>The databases on which ideas are tried, and the requests that are sent to them.</summary>
/// <param name="run">Of a study with the starting design alone.</param>
internal sealed class Lab(StudyRun run) : IAsyncDisposable
{
    private readonly Dictionary<(string Data, Copy), LabDatabase> databases = [];
    private readonly Dictionary<string, long> writesSent = [];
    private Fixture? otherSeed;

    public StudyRun Run => run;

    public StudySpec Study => ((FileStudy)run.Workload.Study).Spec;

    public DesignSpec Start => Study.Designs[0];

    public IEnumerable<string> Operations => Start.Operations.Keys;

    public bool HasTransactions => run.Server.Info.Topology is Topology.ReplicaSet or Topology.Sharded;

    /// <summary>The same study with other generated data.</summary>
    public Fixture OtherSeed
    {
        get
        {
            var (study, settings, _, _) = run.Workload;
            var workload = Workload.Of(study, settings.Scale, settings.Seed ^ 3, settings.AsText);
            return otherSeed ??= new(run.Server, workload, keep: false, run.Progress);
        }
    }

    public Operation Operation(string name) => run.Workload.Study.Operations.Single(each => each.Name == name);

    public OperationSpec Spec(string operation) => Study.Operations.Single(each => each.Name == operation);

    public bool IsWrite(string operation) => Operation(operation) is IWrite;

    public FileDesign Runnable(DesignSpec design) => new(design, Study, new StagingDesign([design]));

    /// <summary>With the design's data, and none but its indexes.</summary>
    public async Task<SeededDatabase> DatabaseAsync(DesignSpec design, Copy copy)
    {
        if (!databases.TryGetValue((design.DataKey(), copy), out var database))
        {
            var seeded = await run.Fixture.ForWriteAsync(Runnable(design), "lab", run.Token);
            var mayHide = copy == Copy.Frozen && !run.Server.Info.EmbeddedEngine;
            database = new(run.Server.Client.GetDatabase(seeded.Name), seeded, design, mayHide);
            databases[(design.DataKey(), copy)] = database;
        }

        await database.UseAsync(design, run.Token);
        return database.Seeded;
    }

    /// <summary>All of a read's requests.</summary>
    public object[] Requests(string read) =>
        ((IRead)Operation(read)).RequestsFor(run.Workload.Source, new Dictionary<string, string>());

    /// <summary>A request of a write that no database has had yet.</summary>
    public object NextRequest(string write)
    {
        var number = writesSent.GetValueOrDefault(write);
        writesSent[write] = number + 1;
        return ((IWrite)Operation(write)).RequestAt(run.Workload.Source, number);
    }

    /// <summary>Runs a trial, and gives a sentence on why it failed, or null.</summary>
    /// <exception cref="ServerException">The fault is the server's, so the search can't go on.</exception>
    public async Task<string?> FailureOfAsync(Func<Task> trial)
    {
        try
        {
            await trial();
            return null;
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            var (_, message) = await FaultJudge.JudgeAsync(error, run.Server, run.Token);
            return error is TimeoutException ? "It took too long, and was stopped." : message;
        }
    }

    /// <summary>Drops its databases. Any that is asked for later is seeded again.</summary>
    public async ValueTask DisposeAsync()
    {
        databases.Clear();
        await run.Fixture.DisposeAsync();
        await (otherSeed?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
