using System.Globalization;

namespace SchemaBench;

/// <summary>Shows control characters as escapes, so that a name can't move the cursor or reverse the line.</summary>
internal static class TerminalText
{
    public static string Line(string text) =>
        string.Concat(
            text.Select(c =>
                char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
                    ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}")
                    : c.ToString()));

    public static string Lines(string text) =>
        string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(Line));
}
