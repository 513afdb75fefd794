using System.Runtime.InteropServices;

namespace SchemaBench.Cli;

/// <summary>Tells whether a standard stream leads to a terminal that acts on escape codes.</summary>
internal static class Terminal
{
    private const int StandardOutput = -11;
    private const int StandardError = -12;
    private const uint VirtualTerminalProcessing = 4;

    public static bool IsOnOutput => Understands(Console.IsOutputRedirected, StandardOutput);

    public static bool IsOnError => Understands(Console.IsErrorRedirected, StandardError);

    /// <summary>A Windows console prints the codes as text until it is asked not to, and an old one refuses.</summary>
    /// <param name="mode">The console's mode; null if it is no console.</param>
    /// <param name="setMode">Returns whether the console took the new mode.</param>
    public static bool TurnOnEscapes(uint? mode, Func<uint, bool> setMode) =>
        mode is { } bits && ((bits & VirtualTerminalProcessing) != 0 || setMode(bits | VirtualTerminalProcessing));

    private static bool Understands(bool isRedirected, int stream)
    {
        if (isRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb")
        {
            return false;
        }

        if (!OperatingSystem.IsWindows())
        {
            return true;
        }

        var console = GetStdHandle(stream);
        return TurnOnEscapes(
            GetConsoleMode(console, out var mode) ? mode : null, bits => SetConsoleMode(console, bits));
    }

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int stream);

    [DllImport("kernel32.dll")]
    private static extern bool GetConsoleMode(nint console, out uint mode);

    [DllImport("kernel32.dll")]
    private static extern bool SetConsoleMode(nint console, uint mode);
}
