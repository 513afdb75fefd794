using System.Diagnostics;

namespace SchemaBench;

/// <summary>Lets a process that the tool started end with it, even when the tool is killed.</summary>
internal static class ParentProcess
{
    public const string Variable = "SCHEMABENCH_PARENT";

    /// <summary>Does nothing in a process that the user started.</summary>
    public static void WhenGone(Action act)
    {
        if (int.TryParse(Environment.GetEnvironmentVariable(Variable), out var id))
        {
            _ = WaitAsync(id).ContinueWith(_ => act(), TaskScheduler.Default);
        }
    }

    private static async Task WaitAsync(int id)
    {
        using var parent = Process.GetProcessById(id);
        await parent.WaitForExitAsync();
    }
}
