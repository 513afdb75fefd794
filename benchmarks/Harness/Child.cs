using System.Diagnostics;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>Runs this program again, as a user would.</summary>
internal static class Child
{
    /// <summary>Its time from start to end, and its peak resident memory without the server's.</summary>
    public static Task<(double Seconds, long PeakBytes)> RunAsync(params string[] arguments) =>
        RunInAsync(Environment.CurrentDirectory, arguments);

    /// <summary>Waits for a run, if asked while keeping a core busy, as another program would.</summary>
    public static Task<T> BesideAsync<T>(Task<T> run, bool busy)
    {
        while (busy && !run.IsCompleted)
        {
            Thread.SpinWait(1000);
        }

        return run;
    }

    public static async Task<(double Seconds, long PeakBytes)> RunInAsync(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(Executables.Dotnet, [typeof(Child).Assembly.Location, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (await Task.WhenAny(output, Task.Delay(50)) != output)
        {
            peak = Math.Max(peak, PeakSoFar(process));
        }

        await process.WaitForExitAsync();
        return process.ExitCode == 0 || (process.ExitCode == 1 && arguments[0] == "check")
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException(
                $"`{string.Join(' ', arguments)}` failed:\n{string.Concat(await output)}");
    }

    private static long PeakSoFar(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
