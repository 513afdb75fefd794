using System.Runtime.ExceptionServices;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Queries;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>The flow of every measuring command: server, then for each study seed, verify, and time or load.</summary>
internal static class MeasuringWorkflow
{
    /// <summary>How often a study is seeded and verified before outages end the run.</summary>
    private const int MostAttempts = 3;

    /// <param name="workloads">What to run.</param>
    /// <param name="options">How to run it.</param>
    /// <param name="measure">What follows verification, if anything.</param>
    /// <param name="save">Gets the result at the end, and what there is of it when the run is cut short.</param>
    /// <param name="token">Ctrl-C.</param>
    public static async Task<RunResult> RunAsync(
        IReadOnlyList<Workload> workloads,
        RunOptions options,
        Func<StudyRun, Task>? measure,
        Action<RunResult> save,
        CancellationToken token)
    {
        var designs = workloads.SelectMany(workload => workload.Designs);
        await using var server = await ServerLauncher.StartAsync(options.Server.For(designs), options.Progress, token);
        return await RunAsync(server, workloads, options, measure, save, token);
    }

    /// <summary>The same on a server that is running already.</summary>
    public static async Task<RunResult> RunAsync(
        Server server,
        IReadOnlyList<Workload> workloads,
        RunOptions options,
        Func<StudyRun, Task>? measure,
        Action<RunResult> save,
        CancellationToken token)
    {
        var result = new RunResult
        {
            Environment = await EnvironmentReader.ReadAsync(server.Info, workloads[0].Study, token),
            Labels = options.Labels,
        };
        foreach (var workload in workloads)
        {
            for (var attempt = 1; ; attempt++)
            {
                await using var fixture = new Fixture(server, workload, options.Server.Keep, options.Progress);
                var run = new StudyRun(fixture, options, token);
                var isVerified = false;
                result.Studies.Add(run.Result);
                try
                {
                    await VerifyAsync(run);
                    isVerified = true;
                    await (measure?.Invoke(run) ?? Task.CompletedTask);
                    await fixture.EnsureWholeAsync();
                    break;
                }
                catch (Exception error)
                {
                    var cause = await CauseAsync(error, fixture, token);
                    if (cause is OutageException outage && !isVerified && attempt < MostAttempts)
                    {
                        run.Progress.Say($"{OutageException.Lead} {outage.Cause} Starting {run.Result.Name} again.");
                        result.Studies.Remove(run.Result);
                        continue;
                    }

                    SaveWhatHolds(result, cause, save);
                    ExceptionDispatchInfo.Throw(cause);
                }
            }
        }

        options.Progress.Clear();
        save(result);
        return result;
    }

    private static async Task VerifyAsync(StudyRun run)
    {
        if (!run.Server.IsTemporary)
        {
            await DropLeftoversAsync(run.Server, run.Progress, run.Token);
        }

        run.Server.Outages.Clear();
        await DiskCheck.RefuseIfTooLargeAsync(run.Server, run.Workload, run.Token);
        await StudyVerifier.RunAsync(run, run.Workload.Cases);
        if (run.Options.SuggestIndexes)
        {
            await IndexedTwin.AddAllAsync(run);
        }

        run.Server.Outages.ThrowIfAny();
    }

    private static void SaveWhatHolds(RunResult result, Exception cause, Action<RunResult> save)
    {
        result.Incomplete = cause is OperationCanceledException ? "Interrupted." : Secrets.Hide(cause.Message);
        if (cause is DataLostException)
        {
            result.Studies.RemoveAt(result.Studies.Count - 1);
        }

        if (result.Studies.Exists(study => study.Cases.Count > 0))
        {
            save(result);
        }
    }

    /// <summary>What can't be dropped is in nobody's way, as each run names its databases anew.</summary>
    private static async Task DropLeftoversAsync(Server server, Progress progress, CancellationToken token)
    {
        try
        {
            await OwnDatabases.DropAllAsync(server.Client, marker => marker.IsLeftover, token);
        }
        catch (MongoCommandException refusal)
        {
            progress.Say($"An earlier run's databases could not be dropped: {refusal.ErrorMessage}");
        }
    }

    /// <summary>An interruption, a lost server and lost data all surface as whatever the running step met.</summary>
    private static async Task<Exception> CauseAsync(Exception error, Fixture fixture, CancellationToken token)
    {
        if (token.IsCancellationRequested)
        {
            return new OperationCanceledException(token);
        }

        if (error is not (MongoException or TimeoutException or OutageException))
        {
            return error;
        }

        try
        {
            await fixture.Server.EnsureAliveAsync();
            await fixture.EnsureWholeAsync();
        }
        catch (ServerException worse)
        {
            return worse;
        }
        catch (Exception again) when (Outage.IsCauseOf(again))
        {
            return new OutageException(again);
        }

        return error switch
        {
            OutageException => error,
            _ when Outage.IsCauseOf(error) => new OutageException(error),
            _ => new ServerException($"The server refused a command that the tool needs: {error.Message}"),
        };
    }
}
