using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using MongoDB.Driver;
using SchemaBench.Results;

namespace SchemaBench.Workflows;

/// <summary>Describes the machine and the code of this run.</summary>
internal static class EnvironmentReader
{
    public static async Task<RunEnvironment> ReadAsync(ServerInfo server, Study study, CancellationToken token) =>
        new()
        {
            Server = server,
            Machine = new MachineInfo
            {
                Id = MachineId(),
                Os = RuntimeInformation.OSDescription,
                Processor = ProcessorName(),
                Cores = Environment.ProcessorCount,
                MemoryMb = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (1024 * 1024),
            },
            Runtime = RuntimeInformation.FrameworkDescription,
            Optimized =
                study.GetType().Assembly.GetCustomAttribute<DebuggableAttribute>()?.IsJITOptimizerDisabled != true,
            Driver = typeof(MongoClient).Assembly.GetName().Version?.ToString(3),
            Tool = typeof(Study).Assembly.GetName().Version?.ToString(3),
            Commit = await CommitAsync(token),
            StartedAt = DateTime.UnixEpoch.AddSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
        };

    /// <summary>Hosted CI runners are clones that share a name, so there each boot counts as another machine.</summary>
    private static string MachineId()
    {
        var isCi = Environment.GetEnvironmentVariable("CI") is not null;
        var boot = isCi ? Lines("/proc/sys/kernel/random/boot_id").FirstOrDefault("") : "";
        return Digest.Of(Environment.MachineName, boot);
    }

    private static string ProcessorName()
    {
        var model = Lines("/proc/cpuinfo")
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal));
        return model?.Split(':', 2)[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
    }

    private static IEnumerable<string> Lines(string path) => File.Exists(path) ? File.ReadLines(path) : [];

    private static async Task<string?> CommitAsync(CancellationToken token)
    {
        try
        {
            var (exitCode, commit, _) = await Executables.RunAsync(
                new("git", ["rev-parse", "--short=12", "HEAD"]), token);
            var (_, changes, _) = await Executables.RunAsync(
                new("git", ["--no-optional-locks", "status", "--porcelain", "--untracked-files=no"]), token);
            return exitCode == 0 ? commit.Trim() + (changes == "" ? "" : "-dirty") : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
