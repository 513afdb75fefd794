using System.Net;
using System.Security.Cryptography;
using DotNet.Testcontainers.Configurations;
using DotNet.Testcontainers.Images;
using Microsoft.Extensions.Logging.Abstractions;
using Testcontainers.MongoDb;

namespace SchemaBench.Servers;

/// <summary>A server in a container. Testcontainers' reaper removes it if the tool is killed.</summary>
internal sealed class DockerServer(MongoDbContainer container) : IServerProcess
{
    // Long enough to pull the image. Testcontainers alone would wait for an hour.
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan AskTimeout = TimeSpan.FromSeconds(3);

    public string Uri { get; private set; } = "";

    public static async Task<IServerProcess> StartAsync(
        ServerOptions options, Progress progress, CancellationToken token)
    {
        RefuseBadName(options.Image);
        var isLocal = ReachesLoopback(
            FindDaemon(), TestcontainersSettings.DockerHostOverride, File.Exists("/.dockerenv"));
        var container = Build(options, isLocal);
        var server = new DockerServer(container);
        progress.Step($"Starting a container of {options.Image}");
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(token);
        deadline.CancelAfter(StartTimeout);
        try
        {
            await container.StartAsync(deadline.Token);
            server.Uri = container.GetConnectionString();
            if (options.StartsReplicaSet && isLocal)
            {
                await LoneMember.ElectAsync(server.Uri, $"127.0.0.1:{MongoDbBuilder.MongoDbPort}", deadline.Token);
            }

            return server;
        }
        catch (Exception error)
        {
            var lastWords = await server.LastWordsAsync();
            await server.DisposeAsync();
            token.ThrowIfCancellationRequested();
            var cause = error.Message.Split('\n')[0].Trim();
            throw new ServerException($"Docker could not start {options.Image}. {cause}{lastWords}{Remedy(cause)}");
        }
    }

    /// <summary>Whether a port that the daemon binds to its own loopback can be reached from this process.</summary>
    /// <param name="daemon">The daemon's address.</param>
    /// <param name="hostOverride">Where Testcontainers was told that containers' ports are, if anywhere.</param>
    /// <param name="isInContainer">Whether this process runs in a container itself.</param>
    public static bool ReachesLoopback(Uri daemon, string? hostOverride, bool isInContainer) =>
        string.IsNullOrEmpty(hostOverride)
            ? !isInContainer && (daemon.Scheme is "unix" or "npipe" || daemon.IsLoopback)
            : hostOverride == "localhost" || hostOverride == IPAddress.Loopback.ToString();

    public async Task<string> LastWordsAsync()
    {
        var log = new LogTail();
        try
        {
            using var deadline = new CancellationTokenSource(AskTimeout);
            var (output, errors) = await container.GetLogsAsync(timestampsEnabled: false, ct: deadline.Token);
            Array.ForEach($"{output}\n{errors}".Split('\n'), log.Add);

            // This waits for the container to end, so one that only hangs runs into the deadline.
            var code = await container.GetExitCodeAsync(deadline.Token);
            var meaning = code switch { 137 => ", as when it runs out of memory", 139 => ", a crash", _ => "" };
            return $"\nThe container ended with exit code {code}{meaning}.{log}";
        }
        catch (Exception)
        {
            // It still runs, was never created, or the daemon is gone. The first error is the one to show.
            return log.ToString();
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await container.DisposeAsync();
        }
        catch (Exception)
        {
            // The daemon is gone or refuses us, which must not hide the run's own outcome.
        }
    }

    private static void RefuseBadName(string image)
    {
        try
        {
            _ = new DockerImage(image);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"--image '{image}' is not an image name. {error.Message}");
        }
    }

    private static Uri FindDaemon()
    {
        try
        {
            return TestcontainersSettings.OS.DockerEndpointAuthConfig?.Endpoint
                ?? throw new ServerException("Docker is not running.");
        }
        catch (TypeInitializationException error)
        {
            // Testcontainers reads Docker's settings in a static constructor.
            throw new ServerException(
                $"Docker's settings can't be used. {error.GetBaseException().Message} "
                + "Check `docker context ls` and DOCKER_HOST.");
        }
    }

    private static MongoDbContainer Build(ServerOptions options, bool isLocal)
    {
        var builder = new MongoDbBuilder(options.Image)
            .WithLogger(NullLogger.Instance)
            .WithEnvironment(KernelClash.Variable, KernelClash.Tunable)
            .WithCommand(options.CacheArguments);
        if (options.Port is { } port)
        {
            builder = builder.WithPortBinding(port, MongoDbBuilder.MongoDbPort);
        }

        // A port that others can reach gets a password instead.
        if (!isLocal)
        {
            if (options.Keep)
            {
                throw new ServerException("--keep needs a local Docker daemon, or --uri.");
            }

            // A replica set with logins needs a key file. Testcontainers makes one, and then elects the member.
            builder = builder.WithPassword(RandomNumberGenerator.GetHexString(32));
            return (options.StartsReplicaSet ? builder.WithReplicaSet(LoneMember.SetName) : builder).Build();
        }

        if (options.Keep)
        {
            var server = options.Image == ServerOptions.DefaultImage ? "" : $"-{options.Image}";
            builder = builder.WithVolumeMount(options.KeptName($"schemabench-kept{server}"), "/data/db");
        }

        return builder
            .WithCommand(options.ReplicaSetArguments)
            .WithUsername("")
            .WithPassword("")
            .WithCreateParameterModifier(create =>
            {
                foreach (var binding in create.HostConfig!.PortBindings!.Values.SelectMany(list => list))
                {
                    binding.HostIP = "127.0.0.1";
                }
            })
            .Build();
    }

    private static string Remedy(string cause)
    {
        if (cause.Contains("client version", StringComparison.Ordinal))
        {
            return "\nUpgrade to Docker 25 or later, or set DOCKER_API_VERSION to what `docker version` shows.";
        }

        return cause.Contains("ryuk", StringComparison.OrdinalIgnoreCase)
            ? "\nTestcontainers needs its image testcontainers/ryuk too, unless TESTCONTAINERS_RYUK_DISABLED is true."
            : "";
    }
}
