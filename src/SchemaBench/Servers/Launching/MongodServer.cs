using EphemeralMongo;
using MongoDB.Driver;

namespace SchemaBench.Servers;

/// <summary>A local <c>mongod</c> on loopback, with a guard process that stops it if the tool is killed.</summary>
internal sealed class MongodServer(
    string uri, IMongoRunner runner, HelperProcess guard, DataFolder folder, LogTail log) : IServerProcess
{
    public string Uri => uri;

    public Task<string> LastWordsAsync() => Task.FromResult(log.ToString());

    /// <summary>Starts <paramref name="executable"/>, or with null, a download of the official build.</summary>
    public static async Task<IServerProcess> StartAsync(
        string? executable, ServerOptions options, Progress progress, CancellationToken token)
    {
        string[] arguments = [.. options.CacheArguments, .. options.ReplicaSetArguments];
        string[] noSocket = OperatingSystem.IsWindows() ? [] : ["--nounixsocket"];
        var version = options.Keep && executable is not null
            ? await MongodProgram.VersionAsync(executable, token)
            : null;
        var folder = DataFolder.ForServer(options.KeptName($"mongod-{version ?? "other"}"), options.Keep);
        var log = new LogTail();
        var guard = new HelperProcess(folder, log, "guard", folder.Path, folder.Lifetime);
        progress.Step(executable is null ? "Downloading and starting mongod" : "Starting mongod");
        if (OperatingSystem.IsLinux())
        {
            // EphemeralMongo has no option for it, so mongod inherits it from this process.
            Environment.SetEnvironmentVariable(
                KernelClash.Variable, KernelClash.AddTo(Environment.GetEnvironmentVariable(KernelClash.Variable)));
        }

        IMongoRunner? runner = null;
        try
        {
            var pidFile = Path.Combine(folder.Path, "mongod.pid");
            var runnerOptions = new MongoRunnerOptions
            {
                BinaryDirectory = executable is null ? null : MongodProgram.FolderFor(executable, folder),
                DataDirectory = folder.Path,
                MongoPort = options.Port,
                AdditionalArguments = [.. arguments, .. noSocket, "--pidfilepath", pidFile],
                StandardOutputLogger = log.Add,
                StandardErrorLogger = log.Add,
            };
            runner = await MongoRunner.RunAsync(runnerOptions, token);
            var uri = runner.ConnectionString;
            if (options.StartsReplicaSet)
            {
                var address = $"{new MongoUrl(uri).Server}";
                uri = $"mongodb://{address}/?directConnection=true";
                await LoneMember.ElectAsync(uri, address, token);
            }

            return new MongodServer(uri, runner, guard, folder, log);
        }
        catch (Exception error)
        {
            runner?.Dispose();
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
