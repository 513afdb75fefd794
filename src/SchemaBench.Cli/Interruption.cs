using System.Runtime.InteropServices;

namespace SchemaBench.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM and the death of a parent tool into a cancellation, so that a run can save and clean up.
/// A second signal ends the process at once; the server then stops by itself.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration terminate;

    public Interruption()
    {
        Console.CancelKeyPress += OnCancelKey;
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = TryCancel());
        ParentProcess.WhenGone(() => TryCancel());
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Console.CancelKeyPress -= OnCancelKey;
        terminate.Dispose();
        source.Dispose();
    }

    private void OnCancelKey(object? sender, ConsoleCancelEventArgs key) => key.Cancel = TryCancel();

    private bool TryCancel()
    {
        var isFirst = !source.IsCancellationRequested;
        _ = source.CancelAsync();
        return isFirst;
    }
}
