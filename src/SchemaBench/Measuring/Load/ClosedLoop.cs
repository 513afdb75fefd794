using System.Diagnostics;

namespace SchemaBench.Measuring;

/// <summary>Each worker sends its next request when the last has ended. A slow server then gets less load.</summary>
/// <param name="Threads">How many workers.</param>
/// <param name="Iterations">Requests for each worker; null for no limit.</param>
/// <param name="Duration">When to stop; null for no limit.</param>
/// <param name="ThinkTime">The pause between a worker's requests.</param>
internal sealed record ClosedLoop(int Threads, long? Iterations, TimeSpan? Duration, TimeSpan ThinkTime = default)
{
    public Task RunAsync(LoadedOperation load, Stopwatch clock, CancellationToken token) =>
        Task.WhenAll(Enumerable.Range(0, Threads).Select(_ => Task.Run(() => WorkAsync(load, clock, token), default)));

    private async Task WorkAsync(LoadedOperation load, Stopwatch clock, CancellationToken token)
    {
        for (long turn = 0; !(turn >= Iterations || clock.Elapsed >= Duration || token.IsCancellationRequested); turn++)
        {
            await load.SendAsync(turn, null, clock);
            if (ThinkTime > TimeSpan.Zero && turn + 1 != Iterations)
            {
                await Task.Delay(ThinkTime, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
