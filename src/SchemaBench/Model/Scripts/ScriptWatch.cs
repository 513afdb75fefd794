using System.Diagnostics;
using System.Runtime;

namespace SchemaBench;

/// <summary>
/// Ends a script that is stuck where no step is counted: inside one built-in function, such as a product of two huge
/// numbers. Only aborting its thread can do that. It is never done while the thread waits for the driver.
/// </summary>
internal static class ScriptWatch
{
    private const int MostSeconds = 10;
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);

    public static T Run<T>(ScriptRun run, Func<T> interpret)
    {
        var (started, stop) = (Stopwatch.GetTimestamp(), new CancellationTokenSource());
        void Look(object? state)
        {
            if (!run.IsWaiting && (Stopwatch.GetElapsedTime(started) - run.Waited).TotalSeconds > MostSeconds)
            {
                stop.Cancel();
            }
        }

        using var timer = new Timer(Look, null, Tick, Tick);
        T result = default!;
        try
        {
#pragma warning disable SYSLIB0046 // An abort can leave the interpreter in any state, so a failed one isn't used again.
            ControlledExecution.Run(() => result = interpret(), stop.Token);
#pragma warning restore SYSLIB0046
            return result;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new ScriptStopException($"The script passed its limit of {MostSeconds} seconds of its own work.");
        }
    }
}
