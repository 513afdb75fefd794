using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace SchemaBench.Tests;

/// <summary>A process that a test started. Every wait for it is bounded.</summary>
internal sealed class ToolProcess : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly ConcurrentQueue<string> output = new();
    private readonly ConcurrentQueue<string> errors = new();
    private readonly Process process;

    // A shell's background job ignores SIGINT, and the tool would inherit that and never see a test's Ctrl-C.
    static ToolProcess()
    {
        const int Interrupt = 2;
        var status = OperatingSystem.IsLinux() ? File.ReadAllText("/proc/self/status") : "";
        var ignored = Regex.Match(status, @"SigIgn:\s*(\w+)");
        if (ignored.Success && (Convert.ToUInt64(ignored.Groups[1].Value, 16) & (1 << (Interrupt - 1))) != 0)
        {
            SetSignalHandler(Interrupt, handler: 0);
        }
    }

    public ToolProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = System.Text.Encoding.UTF8;
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => errors.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasEnded => process.HasExited;

    public StreamWriter Input => process.StandardInput;

    public static void Signal(int id, string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        Process.Start("sh", ["-c", $"kill -{signal} {id}"]).WaitForExit();
    }

    /// <summary>A process that has ended and not been collected yet doesn't count.</summary>
    public static bool IsAlive(int id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    public static async Task UntilAsync(Func<bool> condition, string what, TimeSpan? patience = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(clock.Elapsed < (patience ?? Patience), $"Gave up waiting until {what}.");
        }
    }

    /// <summary>The ids of its children and of theirs.</summary>
    public List<int> Descendants()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads /proc.");
        static IEnumerable<int> Of(int id)
        {
            try
            {
                return
                [
                    .. Directory
                        .GetDirectories($"/proc/{id}/task")
                        .SelectMany(task =>
                            File.Exists($"{task}/children")
                                ? File.ReadAllText($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries)
                                : [])
                        .Select(int.Parse)
                        .SelectMany(child => Of(child).Prepend(child)),
                ];
            }
            catch (IOException)
            {
                // A thread ended while it was being read.
                return Directory.Exists($"/proc/{id}") ? Of(id) : [];
            }
        }

        return [.. Of(Id)];
    }

    /// <summary>Waits for a line on either stream that holds the text, and returns it.</summary>
    public async Task<string> LineAsync(string text, TimeSpan? patience = null)
    {
        string Find() => output.Concat(errors).FirstOrDefault(line => line.Contains(text));
        await UntilAsync(() => Find() is not null || process.HasExited, $"it printed '{text}'", patience);
        return Find()
            ?? throw new InvalidOperationException($"It ended without printing '{text}':\n{string.Join('\n', errors)}");
    }

    public async Task<Outcome> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new Outcome(process.ExitCode, string.Join('\n', output), string.Join('\n', errors));
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(10));
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalHandler(int signal, nint handler);
}
