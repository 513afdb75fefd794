using System.Diagnostics;

namespace SchemaBench.Servers;

/// <summary>
/// Runs SchemaBench.Embedded. It acts when its standard input closes, which happens however this process ends.
/// </summary>
internal sealed class HelperProcess : IAsyncDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    // A package brings the helper's assembly without the file that tells `dotnet` how to run it.
    private const string RuntimeConfig = """
        { "runtimeOptions": { "rollForward": "Major",
            "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" },
            "configProperties": { "System.GC.Concurrent": false, "System.Runtime.TieredCompilation": false,
                                  "System.Globalization.Invariant": true } } }
        """;

    private readonly Process process;

    public HelperProcess(DataFolder folder, LogTail log, params string[] arguments)
    {
        var config = Path.Combine(folder.Path, "helper.runtimeconfig.json");
        File.WriteAllText(config, RuntimeConfig);
        var start = new ProcessStartInfo(
            Executables.Dotnet,
            ["exec", "--runtimeconfig", config, Assembly, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // The runtime's debugger pipes would stay in the temporary folder after a kill.
            Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
        };
        process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => log.Add(line.Data);
        process.BeginErrorReadLine();
    }

    public static string Assembly => Path.Combine(AppContext.BaseDirectory, "SchemaBench.Embedded.dll");

    public StreamReader Output => process.StandardOutput;

    public async ValueTask DisposeAsync()
    {
        try
        {
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(Grace);
        }
        catch (Exception error) when (error is TimeoutException or IOException)
        {
            process.Kill();
            await process.WaitForExitAsync();
        }

        process.Dispose();
    }
}
