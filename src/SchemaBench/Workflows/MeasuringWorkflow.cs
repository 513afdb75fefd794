using System.Runtime.ExceptionServices;
using MongoDB.Driver;
using SchemaBench.Measuring;
using SchemaBench.Results;
using SchemaBench.Servers;

namespace SchemaBench.Workflows;

/// <summary>The flow of every measuring command: server, then for each study seed, verify, and time or load.</summary>
internal static class MeasuringWorkflow
{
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
        await using var server = await ServerLauncher.StartAsync(options.Server, options.Progress, token);
        var result = new RunResult
        {
            Environment = await EnvironmentReader.ReadAsync(server.Info, workloads[0].Study, token),
            Labels = options.Labels,
        };
        foreach (var workload in workloads)
        {
            await using var fixture = new Fixture(server, workload, options.Server.Keep, options.Progress);
            try
            {
                if (!server.IsTemporary)
                {
                    await DropLeftoversAsync(server, options.Progress, token);
                }

                var run = new StudyRun(fixture, options, token);
                result.Studies.Add(run.Result);
                await DiskCheck.RefuseIfTooLargeAsync(server, workload, token);
                await StudyVerifier.RunAsync(run, workload.Cases);
                if (options.SuggestIndexes)
                {
                    await IndexedTwin.AddAllAsync(run);
                }

                if (measure is not null)
                {
                    await measure(run);
                }
            }
            catch (Exception error)
            {
                var cause = await CauseAsync(error, server, token);
                result.Incomplete = cause is OperationCanceledException ? "Interrupted." : Secrets.Hide(cause.Message);
                if (result.Studies.Exists(study => study.Cases.Count > 0))
                {
                    save(result);
                }

                ExceptionDispatchInfo.Throw(cause);
            }
        }

        options.Progress.Clear();
        save(result);
        return result;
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

    /// <summary>An interruption and a lost server both surface as whatever error the running step met.</summary>
    private static async Task<Exception> CauseAsync(Exception error, Server server, CancellationToken token)
    {
        if (token.IsCancellationRequested)
        {
            return new OperationCanceledException(token);
        }

        if (error is not (MongoException or TimeoutException))
        {
            return error;
        }

        try
        {
            await server.EnsureAliveAsync();
            return new ServerException($"The server refused a command that the tool needs: {error.Message}");
        }
        catch (ServerException lost)
        {
            return lost;
        }
    }
}
