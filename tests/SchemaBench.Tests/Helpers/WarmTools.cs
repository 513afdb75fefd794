using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

[assembly: AssemblyFixture(typeof(SchemaBench.Tests.WarmTools))]

namespace SchemaBench.Tests;

/// <summary>
/// Processes of the real tool that run one command after another. A new process spends two seconds on compiling its
/// code, which is several times what most tests' commands take.
/// </summary>
public sealed class WarmTools : IDisposable
{
    private static readonly ConcurrentStack<Process> Idle = [];

    /// <summary>
    /// Not where the process itself matters: some variables are read only once, and kept data counts as in use while
    /// the process that made it lives.
    /// </summary>
    internal static bool CanRun(StartupHook.Call call) =>
        !call.Arguments.Any(word => word is "--keep" or "--isolate")
        && !call.Variables.Keys.Any(name => name.Split('_')[0] is "DOTNET" or "DOCKER" or "LC" or "TZ");

    internal static async Task<Outcome> RunAsync(StartupHook.Call call)
    {
        var tool = Idle.TryPop(out var idle) ? idle : Start();
        try
        {
            await tool.StandardInput.WriteLineAsync(JsonSerializer.Serialize(call));
            var reply = await tool.StandardOutput.ReadLineAsync().WaitAsync(ToolProcess.Patience);
            Assert.True(reply is not null, reply ?? $"The tool crashed:\n{await tool.StandardError.ReadToEndAsync()}");
            Idle.Push(tool);
            return JsonSerializer.Deserialize<Outcome>(reply);
        }
        catch
        {
            Stop(tool);
            throw;
        }
    }

    public void Dispose()
    {
        while (Idle.TryPop(out var tool))
        {
            Stop(tool);
        }
    }

    private static Process Start()
    {
        var start = new ProcessStartInfo(Executables.Dotnet, [Sandbox.Program])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [StartupHook.Variable] = typeof(StartupHook).Assembly.Location },
        };
        Sandbox.SpareTheOptimizer(start);
        return Process.Start(start);
    }

    private static void Stop(Process tool)
    {
        tool.Kill(entireProcessTree: true);
        tool.Dispose();
    }
}
