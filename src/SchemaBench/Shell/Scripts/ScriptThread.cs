using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace SchemaBench;

/// <summary>
/// A thread that runs one script after another. A script blocks its thread while it waits for the server, which would
/// starve .NET's own pool under load. There are as many as have ever been needed at once.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lasts as long as the process.")]
internal sealed class ScriptThread
{
    private static readonly ConcurrentStack<ScriptThread> Idle = [];

    private readonly SemaphoreSlim hasJob = new(0);
    private Action<ScriptThread>? job;
    private string? statisticsPath;

    /// <param name="job">It must not throw.</param>
    public static void Start(Action<ScriptThread> job)
    {
        if (!Idle.TryPop(out var thread))
        {
            thread = new();
            new Thread(thread.Work) { IsBackground = true, Name = "Script" }.UnsafeStart();
        }

        thread.job = job;
        thread.hasJob.Release();
    }

    /// <summary>The thread's own on Linux, and elsewhere the whole process's. Any thread may ask.</summary>
    public TimeSpan ProcessorTime()
    {
        if (statisticsPath is null)
        {
            return Environment.CpuUsage.TotalTime;
        }

        try
        {
            // After the name in parentheses, the 12th and 13th fields are user and system time, in 1/100 s.
            var line = File.ReadAllText(statisticsPath);
            var fields = line[(line.LastIndexOf(')') + 2)..].Split(' ');
            var ticks = fields[11..13].Sum(field => long.Parse(field, CultureInfo.InvariantCulture));
            return TimeSpan.FromMilliseconds(10 * ticks);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Environment.CpuUsage.TotalTime;
        }
    }

    private void Work()
    {
        if (OperatingSystem.IsLinux() && new FileInfo("/proc/thread-self").LinkTarget is { } own)
        {
            statisticsPath = $"/proc/{own}/stat";
        }

        while (true)
        {
            hasJob.Wait();
            Interlocked.Exchange(ref job, null)!(this);
            Idle.Push(this);
        }
    }
}
