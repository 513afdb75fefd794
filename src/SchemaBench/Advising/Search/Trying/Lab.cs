using SchemaBench.Inputs;
using SchemaBench.Measuring;
using SchemaBench.Servers;

namespace SchemaBench.Advising;

/// <summary>The databases on which ideas are tried, and the requests that are sent to them.</summary>
/// <param name="run">Of a study with the starting design alone.</param>
internal sealed class Lab(StudyRun run)
{
    private readonly Dictionary<(string Data, int Side), LabDatabase> databases = [];
    private readonly Dictionary<string, long> writesSent = [];

    public StudyRun Run => run;

    public StudySpec Study => ((FileStudy)run.Workload.Study).Spec;

    public DesignSpec Start => Study.Designs[0];

    public Operation Operation(string name) => run.Workload.Study.Operations.Single(each => each.Name == name);

    public bool IsWrite(string operation) => Operation(operation) is IWrite;

    public FileDesign Runnable(DesignSpec design) => new(design, Study, new StagingDesign([design]));

    /// <summary>With the design's data, and none but its indexes.</summary>
    /// <param name="design">The design.</param>
    /// <param name="side">0 for reads; 1 or 2 for the two sides of a write's race.</param>
    public async Task<SeededDatabase> DatabaseAsync(DesignSpec design, int side)
    {
        if (!databases.TryGetValue((design.DataKey(), side), out var database))
        {
            var seeded = await run.Fixture.ForWriteAsync(Runnable(design), "lab", run.Token);
            var mayHide = side == 0 && !run.Server.Info.EmbeddedEngine;
            database = new(run.Server.Client.GetDatabase(seeded.Name), seeded, design, mayHide);
            databases[(design.DataKey(), side)] = database;
        }

        await database.UseAsync(design, run.Token);
        return database.Seeded;
    }

    /// <summary>The first of a read's rotation, or the next of a write's, which no database has had yet.</summary>
    public object[] Requests(string operation, int count)
    {
        if (Operation(operation) is IRead read)
        {
            return [.. read.RequestsFor(run.Workload.Source, new Dictionary<string, string>()).Take(count)];
        }

        var first = (writesSent[operation] = writesSent.GetValueOrDefault(operation) + count) - count;
        var write = (IWrite)Operation(operation);
        return [.. Enumerable.Range(0, count).Select(i => write.RequestAt(run.Workload.Source, first + i))];
    }
}
