using System.Text.RegularExpressions;
using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>Names for new fields, collections and variables, and lists of them in a sentence.</summary>
internal static partial class NewNames
{
    /// <summary>The first of the names that is free. If none is, the last gets a number.</summary>
    public static string FirstFree(Func<string, bool> isTaken, params string[] names) =>
        names.FirstOrDefault(name => !isTaken(name)) ?? UniqueNames.Free(names[^1], isTaken);

    /// <summary>Such as <c>ShopAndDay</c>, to end a name.</summary>
    public static string Joined(IEnumerable<string> paths) => string.Join("And", paths.Select(Word).Select(Capital));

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
