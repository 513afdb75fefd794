using EphemeralMongo;

namespace SchemaBench.Servers;

/// <summary>A local <c>mongod</c> on loopback, with a guard process that stops it if the tool is killed.</summary>
internal sealed class MongodServer(IMongoRunner runner, HelperProcess guard, DataFolder folder, LogTail log)
    : IServerProcess
{
    public string Uri => runner.ConnectionString;

    public Task<string> LastWordsAsync() => Task.FromResult(log.ToString());

    /// <summary>Starts <paramref name="executable"/>, or with null, a download of the official build.</summary>
    public static async Task<IServerProcess> StartAsync(
        string? executable, ServerOptions options, Progress progress, CancellationToken token)
    {
        var arguments = options.MongodArguments;
        string[] noSocket = OperatingSystem.IsWindows() ? [] : ["--nounixsocket"];
        var folder = DataFolder.ForServer("mongod", options.Keep);
        var log = new LogTail();
        var guard = new HelperProcess(folder, log, "guard", folder.Path, folder.Lifetime);
        progress.Step(executable is null ? "Downloading and starting mongod" : "Starting mongod");
        if (OperatingSystem.IsLinux())
        {
            // EphemeralMongo has no option for it, so mongod inherits it from this process.
            Environment.SetEnvironmentVariable(
                KernelClash.Variable, KernelClash.AddTo(Environment.GetEnvironmentVariable(KernelClash.Variable)));
        }

        try
        {
            var pidFile = Path.Combine(folder.Path, "mongod.pid");
            var runnerOptions = new MongoRunnerOptions
            {
                BinaryDirectory = Path.GetDirectoryName(executable),
                DataDirectory = folder.Path,
                MongoPort = options.Port,
                AdditionalArguments = [.. arguments, .. noSocket, "--pidfilepath", pidFile],
                StandardOutputLogger = log.Add,
                StandardErrorLogger = log.Add,
            };
            var runner = await MongoRunner.RunAsync(runnerOptions, token);
            return new MongodServer(runner, guard, folder, log);
        }
        catch (Exception error)
        {
            await guard.DisposeAsync();
            folder.Dispose();
            token.ThrowIfCancellationRequested();
            throw new ServerException(
                executable is null
                    ? $"mongod is not on PATH and could not be downloaded. {error.Message}"
                    : $"mongod did not start. {error.Message.Split(" Output: ")[0]}{log}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        runner.Dispose();
        await guard.DisposeAsync();
        folder.Dispose();
    }
}
