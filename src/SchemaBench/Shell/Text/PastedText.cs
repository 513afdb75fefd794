using System.Text.RegularExpressions;

namespace SchemaBench;

/// <summary>Text copied from a shell or a terminal.</summary>
internal static partial class PastedText
{
    /// <summary>Of one document: twice the size of the largest that a server sends.</summary>
    private const int MostCharacters = 32 * 1024 * 1024;

    /// <summary>Removes colours, typed commands and mongosh's marks of omission. Lines keep their numbers.</summary>
    public static DocumentSplitter Split(string text) =>
        new(new StringReader(Noise().Replace(text.ReplaceLineEndings("\n"), "")), MostCharacters);

    [GeneratedRegex(
        @"\e\[[0-9;]*[A-Za-z]"
        + @"|\.\.\. [0-9]+ more (items?|characters?)"
        + @"|^[^{}\n""']*> *(db|use|var|let|const)\b.*$"
        + @"|^(\.\.\.+|\|) .*$",
        RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Noise();
}
