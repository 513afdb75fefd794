using System.Diagnostics;
using System.Runtime;

namespace SchemaBench.Measuring;

/// <summary>Sends cases' requests until the JIT has settled, and learns how long a request then takes.</summary>
internal static class WarmUp
{
    /// <summary>The runtime promotes hot methods after a pause of 100 ms, and in two steps.</summary>
    private static readonly TimeSpan JitQuiet = TimeSpan.FromMilliseconds(250);

    /// <summary>A request slower than this is the server's time almost entirely, and the JIT doesn't matter.</summary>
    private static readonly TimeSpan Slow = TimeSpan.FromMilliseconds(20);

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(5);

    public static async Task RunAsync(IReadOnlyList<CaseRunner> runners, TimeSpan atMost)
    {
        var times = runners.Where(runner => runner.Shape.RequestNs + runner.Shape.PrepareNs < Slow.TotalNanoseconds)
            .ToDictionary(runner => runner, _ => new List<double>());
        var clock = Stopwatch.StartNew();
        var (compiled, lastCompiled) = (JitInfo.GetCompiledMethodCount(), TimeSpan.Zero);
        while (times.Count > 0 && clock.Elapsed < atMost && clock.Elapsed - lastCompiled < JitQuiet)
        {
            foreach (var (runner, own) in times)
            {
                own.AddRange(await runner.TakeAsync(runner.Position, runner.Shape.RequestsIn(Turn.TotalNanoseconds)));
                runner.Shape = runner.Shape with { RequestNs = Averages.Median(own.Skip(own.Count / 2)) };
            }

            // A trickle of methods, as from timers and the driver's monitor, never quite stops.
            if (JitInfo.GetCompiledMethodCount() > compiled + 20)
            {
                (compiled, lastCompiled) = (JitInfo.GetCompiledMethodCount(), clock.Elapsed);
            }
        }

        foreach (var runner in runners)
        {
            runner.Case.Handler.Clock?.Reset();
        }
    }
}
