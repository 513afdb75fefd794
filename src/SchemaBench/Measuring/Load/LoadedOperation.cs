using System.Diagnostics;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>One operation in a load: how to send a request, how many at once, and where the timings go.</summary>
/// <param name="Design">For the metrics' labels.</param>
/// <param name="Operation">The operation's name.</param>
/// <param name="Send">Sends a request, given how many its worker has sent.</param>
/// <param name="Workers">How many requests may run at once.</param>
/// <param name="Schedule">Null for a closed loop.</param>
internal sealed record LoadedOperation(
    string Design, string Operation, Func<long, Task> Send, int Workers, Schedule? Schedule = null)
{
    public LoadRecorder Recorder { get; } = new(Schedule);

    /// <summary>How many requests <see cref="Send"/> lets through at a time; null for any number.</summary>
    public int? Writers { get; init; }

    /// <summary>Gets the finished task of each request that succeeded, outside the timing.</summary>
    public Action<Task>? Afterwards { get; init; }

    public async Task SendAsync(long turn, DueRequest? due, Stopwatch clock)
    {
        var sent = clock.Elapsed;
        try
        {
            var sending = Send(turn);
            await sending;
            var ended = clock.Elapsed;
            Recorder.Completed(due ?? new DueRequest(sent, 0), sent, ended);
            LoadMetrics.Completed(this, ended - (due?.Time ?? sent));
            Afterwards?.Invoke(sending);
        }
        catch (OperationCanceledException)
        {
            // The load is being stopped.
        }
        catch (Exception error)
        {
            Recorder.Failed(due ?? default, Secrets.Hide(error.Message));
            LoadMetrics.Failed(this);
        }
    }

    public void Drop(DueRequest due)
    {
        Recorder.NotSent(due);
        LoadMetrics.NotSent(this);
    }
}
