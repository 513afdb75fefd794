using System.ComponentModel;
using System.Diagnostics;
using MongoDB.Bson;

namespace SchemaBench.Servers;

/// <summary>The fields of a marker that tell one process from every other, also from a later one with its id.</summary>
internal static class RunOwner
{
    /// <summary>Cloned machines and containers may share a host name, and not see each other's processes.</summary>
    private static readonly string Machine = OperatingSystem.IsLinux()
        ? Digest.Of(
            File.ReadAllText("/proc/sys/kernel/random/boot_id"), new FileInfo("/proc/self/ns/pid").LinkTarget ?? "")
        : Digest.Of(Environment.MachineName);

    public static BsonDocument Fields() => new()
    {
        ["machine"] = Machine,
        ["process"] = Environment.ProcessId,
        ["processStarted"] = StartSeconds(Environment.ProcessId) ?? 0,
        ["processStartTicks"] = StartTicks(Environment.ProcessId) ?? "",
    };

    public static bool IsOnThisMachine(BsonDocument marker) => marker.Text("machine") == Machine;

    public static bool IsAlive(BsonDocument marker)
    {
        var id = (int)(marker.Number("process") ?? 0);
        return (StartTicks(id) is { } ticks && ticks == marker.Text("processStartTicks"))
            || (StartSeconds(id) is { } seconds && Math.Abs(seconds - (marker.Number("processStarted") ?? 0)) <= 2);
    }

    /// <summary>Linux counts it from the boot, so unlike the time of day it stays put when the clock is set.</summary>
    private static string? StartTicks(int processId) => ProcessStat.Field($"{processId}", 22);

    private static long? StartSeconds(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return new DateTimeOffset(process.StartTime).ToUnixTimeSeconds();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }
}
