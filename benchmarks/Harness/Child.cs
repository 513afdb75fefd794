using System.Diagnostics;

namespace SchemaBench.Benchmarks.Harness;

/// <summary>Runs this program again, as a user would.</summary>
internal static class Child
{
    /// <summary>Its time from start to end, and its peak resident memory without the server's.</summary>
    public static async Task<(double Seconds, long PeakBytes)> RunAsync(params string[] arguments)
    {
        var start = new ProcessStartInfo(Executables.Dotnet, [typeof(Child).Assembly.Location, .. arguments])
        {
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
        return process.ExitCode == 0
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
