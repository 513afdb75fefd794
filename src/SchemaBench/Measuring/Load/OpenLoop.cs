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

    public static Task RunAsync(LoadedOperation load, Stopwatch clock, CancellationToken token)
    {
        var schedule = load.Schedule!;
        var capacity = (int)Math.Clamp(schedule.Rates.Max() * BacklogSeconds, 10, LargestBacklog);
        var backlog = Channel.CreateBounded<DueRequest>(new BoundedChannelOptions(capacity) { SingleWriter = true });
        var workers = Enumerable
            .Range(0, load.Workers)
            .Select(_ => WorkAsync(load, backlog.Reader, clock, token))
            .ToList();

        // A thread of its own, so that busy workers can't hold the schedule up.
        var dispatcher = Task.Factory.StartNew(
            () => Dispatch(load, backlog.Writer, clock, token),
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return Task.WhenAll([dispatcher, .. workers]);
    }

    private static void Dispatch(
        LoadedOperation load, ChannelWriter<DueRequest> backlog, Stopwatch clock, CancellationToken token)
    {
        try
        {
            foreach (var due in load.Schedule!.Requests().TakeWhile(due => WaitUntil(due.Time, clock, token)))
            {
                load.Recorder.Dispatched(clock.Elapsed - due.Time);
                if (!backlog.TryWrite(due))
                {
                    load.Drop(due);
                }
            }

            WaitUntil(load.Schedule.Length, clock, token);
        }
        finally
        {
            backlog.Complete();
        }
    }

    private static async Task WorkAsync(
        LoadedOperation load, ChannelReader<DueRequest> backlog, Stopwatch clock, CancellationToken token)
    {
        var last = load.Schedule!.Length + Drain;
        long turn = 0;
        while (await backlog.WaitToReadAsync(CancellationToken.None))
        {
            while (backlog.TryRead(out var due))
            {
                if (token.IsCancellationRequested || clock.Elapsed > last)
                {
                    load.Drop(due);
                }
                else
                {
                    await load.SendAsync(turn++, due, clock);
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
