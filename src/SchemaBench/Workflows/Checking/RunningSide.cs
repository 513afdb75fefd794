using System.Diagnostics;
using System.Text;
using System.Text.Json;
using SchemaBench.Measuring;

namespace SchemaBench.Workflows;

/// <summary>
/// One side's program while it runs. It starts when first asked, and waits after each study that it offers for turns,
/// so only one side is ever at work. When disposed of it is killed, with its children.
/// </summary>
internal sealed class RunningSide(ProcessStartInfo start, CancellationToken token) : IDisposable
{
    private Process? process;
    private Task<string> errors = Task.FromResult("");

    /// <summary>The study at which it waits; null before it has started and after it has ended.</summary>
    public TurnOffer? Offer { get; private set; }

    /// <summary>Lets it run until it offers its next study, or ends.</summary>
    public async Task GoOnAsync()
    {
        if (process is null)
        {
            start.Environment[TurnOffer.Variable] = "1";
            start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
            start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
            process = Process.Start(start)!;
            errors = process.StandardError.ReadToEndAsync(token);
            Offer = await HearAsync<TurnOffer>();
            return;
        }

        Offer = await AskAsync<TurnOffer>("");
    }

    public async Task<ITurnTaker> OpenAsync(string caseId)
    {
        var taker = new RemoteCase(this, caseId);
        await taker.AskAsync(null, 0);
        return taker;
    }

    public async Task<(int ExitCode, string Errors)> EndAsync()
    {
        while (process is null || Offer is not null)
        {
            await GoOnAsync();
        }

        await process.WaitForExitAsync(token);
        return (process.ExitCode, await errors);
    }

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.Dispose();
    }

    /// <summary>Null once it has ended. Its exit code then says why.</summary>
    private async Task<T?> AskAsync<T>(string line)
        where T : class
    {
        try
        {
            await process!.StandardInput.WriteLineAsync(line);
        }
        catch (IOException)
        {
            return null;
        }

        return await HearAsync<T>();
    }

    private async Task<T?> HearAsync<T>()
        where T : class
    {
        while (await process!.StandardOutput.ReadLineAsync(token) is { } line)
        {
            if (line.StartsWith(TurnOffer.Mark, StringComparison.Ordinal))
            {
                return JsonSerializer.Deserialize<T>(line[TurnOffer.Mark.Length..]);
            }
        }

        return null;
    }

    /// <summary>A case failed during its turn, or its side ended. That side's result or exit code tells more.</summary>
    public sealed class LostTurnException : Exception;

    private sealed class RemoteCase(RunningSide side, string id) : ITurnTaker
    {
        private TurnOffer.Reply? last;

        public TurnShape Shape => last!.Shape;

        public long Position => last!.Position;

        public Task<double[]> TakeAsync(long first, int count) => AskAsync(first, count);

        public async Task<double[]> AskAsync(long? first, int count)
        {
            last = await side.AskAsync<TurnOffer.Reply>(
                JsonSerializer.Serialize(new TurnOffer.Request(id, first, count)));
            return last?.Times ?? throw new LostTurnException();
        }
    }
}
