using System.Diagnostics;
using Jint;
using Jint.Native;
using Jint.Runtime;
using MongoDB.Driver;

namespace SchemaBench;

/// <summary>
/// One call of <c>withTransaction</c>, as the drivers' specification has it. A transient error runs the callback again,
/// and a commit with an unknown result is sent again, for up to two minutes. Any other error rolls back and is thrown.
/// </summary>
internal sealed class TransactionRetries(ScriptShell shell, ScriptSession session, JsValue callback, JsValue options)
{
    private const int MaxTimeExpired = 50;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Action rewindIds = shell.Run.Ids.Bookmark();
    private readonly int lastingWrites = shell.Run.LastingWrites;
    private int retries;

    private bool HasTime => Stopwatch.GetElapsedTime(started) < Patience;

    /// <summary>The callback's result, or a promise of it.</summary>
    public JsValue Run()
    {
        session.StartTransaction(options);
        return Callbacks.Run(shell, () => callback.Call(session), Commit, RollBack);
    }

    private JsValue Commit(JsValue result)
    {
        // The callback may have ended the transaction itself.
        var isOpen = session.IsInTransaction;
        while (isOpen)
        {
            try
            {
                session.Commit();
                isOpen = false;
            }
            catch (MongoException error) when (HasTime && error.HasErrorLabel(ScriptErrors.UnknownCommit)
                && ScriptErrors.CodeOf(error) != MaxTimeExpired)
            {
                Pause();
            }
            catch (MongoException error) when (HasTime && error.HasErrorLabel(ScriptErrors.Transient))
            {
                return Again();
            }
        }

        return result;
    }

    private JsValue RollBack(JavaScriptException thrown)
    {
        if (session.IsInTransaction)
        {
            session.Abort();
        }

        return HasTime && shell.Errors.CauseOf(thrown.Error)?.HasErrorLabel(ScriptErrors.Transient) == true
            ? Again()
            : throw thrown;
    }

    private JsValue Again()
    {
        // New documents must get the same ids as in a design that needed no retry, unless those ids are now taken.
        if (shell.Run.LastingWrites == lastingWrites)
        {
            rewindIds();
        }

        Pause();
        return Run();
    }

    /// <summary>From 5 ms, half as long again each time, up to 500 ms. So there are at most 250 attempts.</summary>
    private void Pause() =>
        shell.Run.Wait(() => Task.Delay(TimeSpan.FromMilliseconds(Math.Min(500, 5 * Math.Pow(1.5, retries++)))));
}
