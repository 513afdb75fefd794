using System.Diagnostics;

namespace SchemaBench;

/// <summary>
/// Ends a script that spends its time where no step is counted: inside built-in functions, such as a product of two
/// huge numbers. It goes by processor time, so a busy machine makes no difference. Such a script stops at its next
/// step. If it reaches none, its request fails at once, and its thread is left to end when the function returns:
/// aborting a thread can take the whole process down.
/// </summary>
internal sealed class ScriptWatch(ScriptRun run, ScriptLimits limits, ScriptThread thread, Action giveUp)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    /// <summary>How much longer a script that was told to stop may work on its way to the next step.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan? usedAtFirstLook;
    private TimeSpan? stoppedAt;
    private bool isOver;

    /// <param name="run">The request.</param>
    /// <param name="limits">Its engine's.</param>
    /// <param name="interpret">Runs the script.</param>
    /// <param name="stuck">Gives the error for a script that is still inside a built-in function.</param>
    public static Task<T> RunAsync<T>(ScriptRun run, ScriptLimits limits, Func<T> interpret, Func<Exception> stuck)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Settle(Func<T> result)
        {
            try
            {
                outcome.TrySetResult(result());
            }
            catch (Exception error)
            {
                outcome.TrySetException(error);
            }
        }

        T GiveUp()
        {
            run.Dispose();
            throw stuck();
        }

        ScriptThread.Start(thread =>
            Settle(() => new ScriptWatch(run, limits, thread, () => Settle(GiveUp)).During(interpret)));
        return outcome.Task;
    }

    private T During<T>(Func<T> interpret)
    {
        using var timer = new Timer(_ => Look(), null, Tick, Tick);
        try
        {
            return interpret();
        }
        finally
        {
            // A late look must not stop the engine's next request.
            lock (gate)
            {
                isOver = true;
            }
        }
    }

    private void Look()
    {
        lock (gate)
        {
            if (isOver || run.IsWaiting)
            {
                return;
            }

            // Most requests end before the first look, and so never pay for reading the clock.
            var used = thread.ProcessorTime();
            used -= usedAtFirstLook ??= used;
            var awake = Stopwatch.GetElapsedTime(started) - run.Waited;
            var worked = used < awake ? used : awake;
            if (limits.StopIfOver(worked) && worked - (stoppedAt ??= worked) > Grace)
            {
                isOver = true;
                giveUp();
            }
        }
    }
}
