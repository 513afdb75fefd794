
namespace SchemaBench.Servers;

/// <summary>MongoDB's server code as a library, in a child process.</summary>
internal sealed class EmbeddedServer(HelperProcess host, DataFolder folder, LogTail log) : IServerProcess
{
    private const string Ready = "Waiting for connections on port ";
    private static readonly TimeSpan StartTimeout = TimeSpan.FromMinutes(2);

    public string Uri { get; private set; } = "";

    public Task<string> LastWordsAsync() => Task.FromResult(log.ToString());

    public static async Task<IServerProcess> StartAsync(
        ServerOptions options, Progress progress, CancellationToken token)
    {
        var library = await EngineCache.GetAsync(CacheFolder.Location, progress, token);
        var folder = DataFolder.ForServer("embedded", options.Keep);
        var log = new LogTail();
        var cacheMb = options.CacheMb ?? DefaultCacheMb();
        var host = new HelperProcess(
            folder, log, "host", library, folder.Path, $"{cacheMb}", $"{options.Port ?? 0}", folder.Lifetime);
        var server = new EmbeddedServer(host, folder, log);
        try
        {
            var line = await host.Output.ReadLineAsync(token).AsTask().WaitAsync(StartTimeout, token);
            if (line is null || !line.StartsWith(Ready, StringComparison.Ordinal))
            {
                throw new IOException();
            }

            server.Uri = $"mongodb://127.0.0.1:{line[Ready.Length..]}";
            return server;
        }
        catch (Exception error)
        {
            await server.DisposeAsync();
            token.ThrowIfCancellationRequested();
            throw new ServerException(
                $"the embedded engine {(error is TimeoutException ? "hung" : "did not start")}.{log}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        folder.Dispose();
    }

    /// <summary>MongoDB's own rule: half of what is left after 1 GB, and at least 256 MB.</summary>
    private static long DefaultCacheMb() =>
        Math.Max(256, ((GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (1024 * 1024)) - 1024) / 2);
}
