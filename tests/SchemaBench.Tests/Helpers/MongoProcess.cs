using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using SchemaBench.Servers;

namespace SchemaBench.Tests;

/// <summary>A <c>mongod</c> or <c>mongos</c> on loopback, from which tests put replica sets and clusters together.</summary>
internal sealed class MongoProcess : IDisposable
{
    private readonly string program;
    private readonly string[] arguments;
    private ToolProcess process;

    private MongoProcess(string program, string[] arguments) => (this.program, this.arguments) = (program, arguments);

    public string Folder { get; } = Directory.CreateTempSubdirectory("sb-test-mongo-").FullName;

    public int Port { get; private set; }

    public string Host => $"127.0.0.1:{Port}";

    public string LogPath => Path.Combine(Folder, "log");

    public static async Task<MongoProcess> StartAsync(string program, params string[] arguments)
    {
        var started = new MongoProcess(program, arguments);
        try
        {
            // Another process may take a port between our finding it free and the server's opening it.
            for (var attempt = 1; ; attempt++)
            {
                started.Port = FreePort();
                if (await started.TryStartAsync())
                {
                    return started;
                }

                Assert.True(attempt < 3, $"{program} did not start:\n{await started.LastWordsAsync()}");
            }
        }
        catch
        {
            started.Dispose();
            throw;
        }
    }

    public void Kill()
    {
        process?.Dispose();
        process = null;
    }

    /// <summary>After <see cref="Kill"/>, with the same port and data.</summary>
    public async Task RestartAsync() => Assert.True(await TryStartAsync(), $"{program} did not start again.");

    public string ReadLog()
    {
        using var file = new FileStream(LogPath, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite);
        return new StreamReader(file).ReadToEnd();
    }

    public void Dispose()
    {
        Kill();
        Directory.Delete(Folder, recursive: true);
    }

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private async Task<bool> TryStartAsync()
    {
        Kill();
        File.Delete(LogPath);
        string[] storage = Path.GetFileNameWithoutExtension(program) == "mongos"
            ? []
            : ["--dbpath", Folder, "--wiredTigerCacheSizeGB", "0.25"];
        string[] noSocket = OperatingSystem.IsWindows() ? [] : ["--nounixsocket"];
        process = new ToolProcess(new ProcessStartInfo(
            program,
            [
                "--bind_ip", "127.0.0.1", "--port", $"{Port}", "--logpath", LogPath, "--logappend",
                "--setParameter", "enableTestCommands=1", "--setParameter", "diagnosticDataCollectionEnabled=false",
                .. noSocket, .. storage, .. arguments,
            ])
        {
            Environment = { [KernelClash.Variable] = KernelClash.Tunable },
        });
        await ToolProcess.UntilAsync(
            () => process.HasEnded || ReadLog().Contains("Waiting for connections"), $"{program} listened");
        return !process.HasEnded;
    }

    private async Task<string> LastWordsAsync() =>
        string.Join('\n', [(await process.EndAsync()).Errors, .. ReadLog().Split('\n').TakeLast(20)]);
}
