using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Threading.Channels;

namespace SchemaBench.Measuring;

/// <summary>Starts requests on schedule whatever the server does, so that a queue shows up in the latency.</summary>
internal static class OpenLoop
{
    /// <summary>The backlog holds this much of the highest rate. What doesn't fit is counted as not sent.</summary>
    private const int BacklogSeconds = 10;

    private const int LargestBacklog = 1_000_000;

    /// <summary>How long the backlog may still drain after the schedule's end.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(3);

    public static Task RunAsync(LoadedOperation lane, Stopwatch clock, CancellationToken token)
    {
        var schedule = lane.Schedule!;
        var capacity = (int)Math.Clamp(schedule.Rates.Max() * BacklogSeconds, 10, LargestBacklog);
        var backlog = Channel.CreateBounded<DueRequest>(new BoundedChannelOptions(capacity) { SingleWriter = true });
        var workers = Enumerable
            .Range(0, lane.Workers)
            .Select(_ => WorkAsync(lane, backlog.Reader, clock, token))
            .ToList();

        // A thread of its own, so that busy workers can't hold the schedule up.
        var dispatcher = Task.Factory.StartNew(
            () => Dispatch(lane, backlog.Writer, clock, token),
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return Task.WhenAll([dispatcher, .. workers]);
    }

    private static void Dispatch(LoadedOperation lane, ChannelWriter<DueRequest> backlog, Stopwatch clock, CancellationToken token)
    {
        try
        {
            foreach (var due in lane.Schedule!.Requests().TakeWhile(due => WaitUntil(due.Time, clock, token)))
            {
                lane.Recorder.Dispatched(clock.Elapsed - due.Time);
                if (!backlog.TryWrite(due))
                {
                    lane.Drop(due);
                }
            }

            WaitUntil(lane.Schedule.Length, clock, token);
        }
        finally
        {
            backlog.Complete();
        }
    }

    private static async Task WorkAsync(LoadedOperation lane, ChannelReader<DueRequest> backlog, Stopwatch clock, CancellationToken token)
    {
        var last = lane.Schedule!.Length + Drain;
        long turn = 0;
        while (await backlog.WaitToReadAsync(CancellationToken.None))
        {
            while (backlog.TryRead(out var due))
            {
                if (token.IsCancellationRequested || clock.Elapsed > last)
                {
                    lane.Drop(due);
                }
                else
                {
                    await lane.SendAsync(turn++, due, clock);
                }
            }
        }
    }

    /// <summary>False if the load was stopped first.</summary>
    private static bool WaitUntil(TimeSpan time, Stopwatch clock, CancellationToken token)
    {
        while (!token.IsCancellationRequested)
        {
            var left = time - clock.Elapsed;
            if (left <= TimeSpan.Zero)
            {
                break;
            }

            // .NET's own sleep has steps of a millisecond, which is longer than many requests take.
            if (OperatingSystem.IsWindows())
            {
                Thread.Sleep(left.TotalMilliseconds > 20 ? 1 : 0);
            }
            else
            {
                _ = SleepMicroseconds((uint)Math.Clamp(left.TotalMicroseconds, 1, 50_000));
            }
        }

        return !token.IsCancellationRequested;
    }

    [DllImport("libc", EntryPoint = "usleep")]
    private static extern int SleepMicroseconds(uint microseconds);
}
