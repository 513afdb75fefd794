using System.Text.RegularExpressions;

namespace SchemaBench;

/// <summary>Text copied from a shell or a terminal.</summary>
internal static partial class PastedText
{
    /// <summary>Removes colours, typed commands and mongosh's marks of omission. Lines keep their numbers.</summary>
    public static DocumentSplitter Split(string text) =>
        new(new StringReader(Noise().Replace(text.ReplaceLineEndings("\n"), "")), int.MaxValue);

    [GeneratedRegex(
        @"\e\[[0-9;]*[A-Za-z]"
        + @"|\.\.\. [0-9]+ more (items?|characters?)"
        + @"|^[^{}\n""']*> *(db|use|var|let|const)\b.*$"
        + @"|^(\.\.\.+|\|) .*$",
        RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Noise();
}
