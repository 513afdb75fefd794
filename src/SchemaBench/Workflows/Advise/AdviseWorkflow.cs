using SchemaBench.Advising;
using SchemaBench.FileStudies;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>Searches for a better design, writes it out, and runs what it wrote on fresh data.</summary>
/// <param name="Selection">The size and the seed.</param>
/// <param name="Options">How to run.</param>
/// <param name="Allowed">How far it may go.</param>
/// <param name="Budget">The search gets two thirds, and the last run takes what it needs.</param>
/// <param name="Time">Times a verified study.</param>
internal sealed record AdviseWorkflow(
    Selection Selection, RunOptions Options, Reach Allowed, TimeSpan Budget, Func<StudyRun, Task> Time)
{
    /// <summary>How often it searches before it gives up the designs that the fresh run doubts.</summary>
    private const int MostSearches = 3;

    private static readonly TimeSpan Races = TimeSpan.FromSeconds(6);

    private readonly RunOptions sharing = Options with { Shared = new() };

    public AdviceLimits Limits { get; init; } = new();

    /// <summary>Three minutes, or half a minute for each operation if that is more.</summary>
    public static TimeSpan UsualBudget(FileStudy study) =>
        TimeSpan.FromMinutes(Math.Max(3, study.Operations.Count / 2.0));

    /// <summary>The study with only the design to start from, and the operations that it does.</summary>
    public static FileStudy Narrow(FileStudy study, string? design)
    {
        var start = study.Spec.Designs.FirstOrDefault(each => design is null || each.Name == design)
            ?? throw new InputException(Names.Unknown("design", design!, study.Spec.Designs.Select(each => each.Name)));
        var name = start.Name.StartsWith(AdviceResult.DesignName, StringComparison.Ordinal) ? "current" : start.Name;
        var spec = study.Spec with
        {
            Operations = [.. study.Spec.Operations.Where(operation => start.Operations.ContainsKey(operation.Name))],
            Designs = [start with { Name = name }],
        };
        return new FileStudy(spec, study.Imports) { FilePath = study.FilePath };
    }

    /// <param name="study">From <see cref="Narrow"/>.</param>
    /// <param name="folder">Where the files go.</param>
    /// <param name="token">Ctrl-C. The best so far is written all the same.</param>
    public async Task<RunResult> RunAsync(FileStudy study, RunFolder folder, CancellationToken token)
    {
        try
        {
            return await AdviseAsync(study, folder, token);
        }
        catch
        {
            if (File.Exists(folder.File(AdviceFiles.StudyName)))
            {
                Options.Progress.Say(
                    $"The best so far is in {folder.File(AdviceFiles.StudyName)}. `run` it to confirm it.");
            }

            throw;
        }
    }

    private async Task<RunResult> AdviseAsync(FileStudy study, RunFolder folder, CancellationToken token)
    {
        var workload = Selection.Apply([study])[0];
        var wanted = MayNeedUpkeep(study.Spec.Designs[0])
            ? Options.Server with { WantsTransactions = true }
            : Options.Server;
        await using var server = await ServerLauncher.StartAsync(wanted.For(workload.Designs), Options.Progress, token);
        await DiskCheck.RefuseIfTooLargeAsync(server, workload, token);
        var fixture = new Fixture(server, workload, keep: false, Options.Progress);
        await using var lab = new Lab(new StudyRun(fixture, sharing, token));
        var search = new AdviceSearch(lab, Limits);
        var files = new AdviceFiles(study, search, folder);
        var options = sharing with { TimeBudget = Races / study.Operations.Count };

        await SearchAsync(lab, search, files, Budget * 2 / 3);
        for (var searches = 1; ; searches++)
        {
            var advice = files.Write(search.Found);
            var written = Selection.Apply([StudyFile.Load(folder.File(AdviceFiles.StudyName), _ => { }, token)]);
            var run = await MeasuringWorkflow.RunAsync(server, written, options, Time, _ => { }, token);
            var doubts = AdviceDoubt.In(run.Studies[0], lab.Start, search.Found, Limits);
            if (doubts.Count == 0)
            {
                TriedIndexes.Withdraw(run.Studies[0], search.Rejections);
                TriedIndexes.Defend(run.Studies[0], search.Found);
                return run with { Advice = advice };
            }

            foreach (var doubt in doubts)
            {
                await search.TakeBackAsync(doubt.Advice, doubt.Operation, doubt.Because);
            }

            if (searches < MostSearches)
            {
                await SearchAsync(lab, search, files, Budget / 3);
            }
            else
            {
                search.Found.RemoveAll(each => doubts.Exists(doubt => ReferenceEquals(doubt.Advice, each)));
            }
        }
    }

    /// <summary>Whether it has a write, and a read of a kind that a change of schema may serve.</summary>
    private bool MayNeedUpkeep(DesignSpec design) => Allowed == Reach.Schema
        && design.Operations.Values.Any(code => code.Writes)
        && design.Operations.Values.Where(code => !code.Writes).SelectMany(code => code.Commands)
            .Any(command => command.Kind is CommandKind.Aggregate or CommandKind.Count);

    /// <summary>It leaves no database behind, so that the fresh run has the server to itself.</summary>
    private async Task SearchAsync(Lab lab, AdviceSearch search, AdviceFiles files, TimeSpan budget)
    {
        try
        {
            await search.RunAsync(Allowed, budget);
            lab.Run.Server.Outages.ThrowIfAny();
            await lab.Run.Fixture.EnsureWholeAsync();
            await lab.DisposeAsync();
        }
        catch (Exception) when (search.Found.Count > 0)
        {
            files.Write(search.Found);
            throw;
        }
    }
}
