using System.Reflection;
using SchemaBench.Analysis;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>
/// Runs two sides in turns, so that a slow spell of the machine hits both. They differ in their files, in their
/// servers, or in both.
/// </summary>
/// <param name="BaseRef">The base side's git ref; null if it has the working tree's files too.</param>
/// <param name="Project">The benchmark project; null to look for the running program's own.</param>
/// <param name="Studies">Names, or paths of study files.</param>
/// <param name="Arguments">The command and options for both sides.</param>
/// <param name="Server">The new side's server.</param>
/// <param name="BaseServer">The base side's, if that is another.</param>
/// <param name="RoundCount">How often each side runs.</param>
internal sealed record CheckWorkflow(
    string? BaseRef,
    string? Project,
    IReadOnlyList<string> Studies,
    IReadOnlyList<string> Arguments,
    ServerOptions Server,
    ServerOptions? BaseServer,
    int RoundCount)
{
    private const string WorkingTree = "the working tree";

    public async Task<(ComparedRun Base, ComparedRun New)> RunAsync(
        SideBySide turns, Progress progress, CancellationToken token)
    {
        var repository = BaseRef is null ? null : await GitRepository.OpenAsync(token);
        var commit = repository is null ? null : await repository.ResolveAsync(BaseRef!);
        using var scratch = DataFolder.Temporary();
        try
        {
            var (old, now) = repository is null
                ? await OnTwoServersAsync(scratch.Path, progress, token)
                : await BuildAsync(repository, commit!, scratch.Path, progress, token);
            var oldAnswers = Path.Combine(scratch.Path, "old-answers");
            var newAnswers = Path.Combine(scratch.Path, "new-answers");
            if (BaseServer is not null)
            {
                (old, now) = (old with { Answers = oldAnswers }, now with { Answers = newAnswers });
            }

            var studies = repository is null ? Studies : [.. Studies.Select(study => ForBothSides(study, repository))];
            var oldStudies = await studies
                .ToAsyncEnumerable()
                .Where(async (study, _) => await old.HasAsync(study, token))
                .ToListAsync(token);
            var oldRuns = new List<RunResult>();
            var newRuns = new List<RunResult>();
            for (var round = 0; round < RoundCount; round++)
            {
                progress.Step($"Running {old.Name} and {now.Name}", round + 1, RoundCount);
                var folder = Path.Combine(scratch.Path, $"round-{round}");
                var (oldFolder, newFolder) = (Path.Combine(folder, "old"), Path.Combine(folder, "new"));
                using var oldSide = old.Prepare([.. Arguments, .. oldStudies], oldFolder, token);
                using var newSide = now.Prepare([.. Arguments, .. studies], newFolder, token);
                if (oldStudies.Count > 0)
                {
                    // Old, new, new, old: where a case can't take turns, a steady drift then favours neither.
                    await turns.RunAsync(oldSide, newSide, isOldFirst: round % 2 == 0);
                    oldRuns.Add(await old.FinishAsync(oldSide, oldFolder));
                }

                newRuns.Add(await now.FinishAsync(newSide, newFolder));
            }

            var pooled = RoundPooling.Pool(newRuns);
            var before = oldRuns.Count > 0 ? RoundPooling.Pool(oldRuns) : pooled with { Studies = [] };
            if (commit is not null)
            {
                before = before with { Environment = before.Environment with { Commit = commit[..12] } };
            }

            var changes = new AnswerLog(oldAnswers).DifferencesIn(new AnswerLog(newAnswers));
            return (ComparedRun.Of(old.Name, before), ComparedRun.Of(now.Name, pooled, changes));
        }
        finally
        {
            // A side that was cancelled was killed together with its server.
            DataFolder.SweepLeftovers();
        }
    }

    /// <summary>A relative path leads each side to its own copy of a study file. A name stays as it is.</summary>
    private string ForBothSides(string study, GitRepository repository)
    {
        if (!File.Exists(study))
        {
            return study;
        }

        if (!IsInside(study, repository.Root))
        {
            throw new InputException($"{study} is outside the repository, so {BaseRef} has no version of it.");
        }

        return Path.GetRelativePath(RealPath.Of("."), RealPath.OfFolderOf(study));
    }

    private static bool IsInside(string path, string folder) =>
        RealPath.OfFolderOf(path).StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    private async Task<(CheckedProgram Old, CheckedProgram New)> OnTwoServersAsync(
        string scratch, Progress progress, CancellationToken token)
    {
        var program = Assembly.GetEntryAssembly()!.Location;
        if (Project is not null)
        {
            progress.Step($"Building {WorkingTree}");
            program = await CheckedProgram.BuildAsync(
                WorkingTree, Path.GetFullPath(ProjectFile(Project)), Path.Combine(scratch, "new"), token);
        }

        return (
            new CheckedProgram("the old server", program, Environment.CurrentDirectory, BaseServer!),
            new CheckedProgram("the new server", program, Environment.CurrentDirectory, Server));
    }

    private async Task<(CheckedProgram Old, CheckedProgram New)> BuildAsync(
        GitRepository repository,
        string commit,
        string scratch,
        Progress progress,
        CancellationToken token)
    {
        var copy = Path.Combine(scratch, "base");
        await repository.ExportAsync(commit, copy);
        var running = Assembly.GetEntryAssembly()!;
        var (oldProgram, newProgram) = (running.Location, running.Location);
        if (await FindProjectAsync(repository, running) is { } project)
        {
            var (oldProject, newProject) = (Path.Combine(copy, project), Path.Combine(repository.Root, project));
            if (!File.Exists(oldProject))
            {
                throw new InputException($"{BaseRef} has no {project}, so there is nothing to compare with yet.");
            }

            // Under `dotnet run` the working tree is built already. Otherwise its build stays out of the checkout.
            var isRunning = IsInside(running.Location, Path.GetDirectoryName(newProject)!);
            progress.Step($"Building {BaseRef} and {WorkingTree}");
            var programs = await Task.WhenAll(
                CheckedProgram.BuildAsync(BaseRef!, oldProject, null, token),
                CheckedProgram.BuildAsync(
                    WorkingTree, newProject, isRunning ? null : Path.Combine(scratch, "new"), token));
            (oldProgram, newProgram) = (programs[0], programs[1]);
        }

        return (
            new CheckedProgram(BaseRef!, oldProgram, Path.Combine(copy, repository.Prefix), BaseServer ?? Server),
            new CheckedProgram(WorkingTree, newProgram, Environment.CurrentDirectory, Server));
    }

    private static string ProjectFile(string project)
    {
        var file = Directory.Exists(project) ? Directory.GetFiles(project, "*.csproj").FirstOrDefault() : project;
        return File.Exists(file)
            ? file
            : throw new InputException($"--project {project} is not a project file, nor a folder with one.");
    }

    /// <summary>
    /// From the root. Null where only study files are checked, which the running program can do for both.
    /// </summary>
    private async Task<string?> FindProjectAsync(GitRepository repository, Assembly running)
    {
        if (Project is not null)
        {
            return Path.GetRelativePath(repository.Root, RealPath.OfFolderOf(ProjectFile(Project)));
        }

        if (await repository.FindAsync($"**/{running.GetName().Name}.csproj") is [var own])
        {
            return own;
        }

        if (Studies.All(File.Exists))
        {
            return null;
        }

        throw new InputException("No benchmark project was found here. Name it with --project, or check study files.");
    }
}
