namespace SchemaBench;

/// <summary>Says what is going on: on a terminal in one line that is rewritten, elsewhere in plain lines.</summary>
/// <remarks>It has no thread and no spinner, as their allocations would count towards the case being timed.</remarks>
internal sealed class Progress(TextWriter writer, bool isTerminal)
{
    private const string EraseLine = "\r\e[2K";
    private const int BarWidth = 20;
    private readonly Lock gate = new();

    public static Progress Silent { get; } = new(TextWriter.Null, isTerminal: false);

    public bool IsTerminal => isTerminal;

    /// <summary>A line that stays.</summary>
    public void Say(string text) => Write($"{(isTerminal ? EraseLine : "")}{TerminalText.Lines(text)}\n");

    /// <summary>The start of a step.</summary>
    public void Step(string text) => Write(isTerminal ? EraseLine + Fit(text) : $"{TerminalText.Line(text)}\n");

    /// <summary>The start of a step that is <paramref name="number"/> of <paramref name="total"/>, from 1.</summary>
    public void Step(string text, int number, int total)
    {
        var bar = isTerminal ? new string('#', BarWidth * (number - 1) / total).PadRight(BarWidth, '.') + " " : "";
        Step($"{bar}[{number}/{total}] {text}");
    }

    /// <summary>News from inside a step, too frequent for a log.</summary>
    public void Detail(string text) => Write(isTerminal ? EraseLine + Fit(text) : "");

    /// <summary>Removes the current step from a terminal.</summary>
    public void Clear() => Write(isTerminal ? EraseLine : "");

    private static string Fit(string text) =>
        TerminalText.Line(text[..Math.Min(text.Length, Math.Max(20, Console.WindowWidth - 1))]);

    private void Write(string text)
    {
        lock (gate)
        {
            writer.Write(text);
        }
    }
}
