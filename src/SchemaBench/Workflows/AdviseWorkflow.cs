using SchemaBench.Advising;
using SchemaBench.Inputs;
using SchemaBench.Measuring;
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
    private static readonly TimeSpan Races = TimeSpan.FromSeconds(6);

    private readonly RunOptions sharing = Options with { Shared = new() };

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
            return await ConfirmAsync(study, await SearchAsync(study, folder, token), folder, token);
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

    private async Task<RunResult> ConfirmAsync(
        FileStudy study, AdviceSearch search, RunFolder folder, CancellationToken token)
    {
        var (files, found) = (new AdviceFiles(study, search, folder), search.Found);
        var options = sharing with { TimeBudget = Races / study.Operations.Count };
        while (true)
        {
            var advice = files.Write(found);
            var written = StudyFile.Load(folder.File(AdviceFiles.StudyName), _ => { }, token);
            var run = await MeasuringWorkflow.RunAsync(Selection.Apply([written]), options, Time, _ => { }, token);
            var doubts = found.ConvertAll(each => Doubt(run.Studies[0], AdviceFiles.NameOf(each, found), each));
            if (doubts.TrueForAll(doubt => doubt is null))
            {
                return run with { Advice = advice };
            }

            search.TurnedDown.AddRange(doubts.OfType<RejectedIdea>());
            found = [.. found.Where((_, i) => doubts[i] is null)];
        }
    }

    /// <summary>
    /// Null if the fresh run shows the design to be right, and clearly faster where it was meant to be.
    /// </summary>
    private static RejectedIdea? Doubt(StudyResult study, string design, Advice advice)
    {
        var idea = study.Designs.Single(each => each.Name == design).Description!;
        var pairs = study.Cases.Where(item => item.Design == design)
            .Select(item => (Start: study.Cases.First(first => first.Operation == item.Operation), Own: item))
            .Where(pair => pair.Start is { Status: CaseStatus.Correct, Time: not null })
            .ToList();
        if (pairs.Find(pair => pair.Own.Status != CaseStatus.Correct).Own is { } wrong)
        {
            return new(wrong.Operation, idea, $"The fresh run ruled it out: {wrong.Message}");
        }

        var gains = pairs.Select(pair => (pair.Own.Operation, Gain: pair.Start.TimeOver(pair.Own))).Where(each =>
            advice.Uses.Contains(each.Operation) || advice.Steps.Any(step => step.Operation == each.Operation));
        var highest = gains.OrderByDescending(each => each.Gain.Low).FirstOrDefault();
        return highest is ({ } name, { Low: <= Racer.LeastGain } gain)
            ? new(name, idea, $"In the fresh run it was {gain.Describe()} as fast, which isn't clear of 1.10x.")
            : null;
    }

    private async Task<AdviceSearch> SearchAsync(FileStudy study, RunFolder folder, CancellationToken token)
    {
        var workload = Selection.Apply([study])[0];
        await using var server =
            await ServerLauncher.StartAsync(Options.Server.For(workload.Designs), Options.Progress, token);
        await DiskCheck.RefuseIfTooLargeAsync(server, workload, token);
        await using var fixture = new Fixture(server, workload, keep: false, Options.Progress);
        await using var search = new AdviceSearch(new Lab(new StudyRun(fixture, sharing, token)));
        try
        {
            await search.RunAsync(Allowed, Budget * 2 / 3);
            server.Outages.ThrowIfAny();
            await fixture.EnsureWholeAsync();
            return search;
        }
        catch (Exception) when (search.Found.Count > 0)
        {
            new AdviceFiles(study, search, folder).Write(search.Found);
            throw;
        }
    }
}
