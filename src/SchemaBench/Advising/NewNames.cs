using System.Text.RegularExpressions;

namespace SchemaBench.Advising;

/// <summary>Names for new fields, collections and variables, and lists of them in a sentence.</summary>
internal static partial class NewNames
{
    /// <summary>One word for a path, such as <c>vanNumber</c> for <c>van.number</c>.</summary>
    public static string Word(string path)
    {
        var words = Words().Matches(path).Select(match => match.Value).DefaultIfEmpty("value").ToList();
        return words[0] + string.Concat(words.Skip(1).Select(Capital));
    }

    public static string Capital(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    public static bool IsIn(string code, string word) => Regex.IsMatch(code, $@"(?<!\w){Regex.Escape(word)}(?!\w)");

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IEnumerable<string> names, string last = "and") => names.ToArray() switch
    {
        [.. { Length: > 0 } first, var final] => $"{string.Join(", ", first)} {last} {final}",
        var few => string.Concat(few),
    };

    [GeneratedRegex("[A-Za-z_][A-Za-z0-9_]*")]
    private static partial Regex Words();
}
