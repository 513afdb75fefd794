using System.Text.RegularExpressions;

namespace SchemaBench;

/// <summary>
/// Rewrites a reply as Python, Ruby or Node.js prints it into shell syntax, with each line kept in its place. What the
/// shell has no form for becomes <c>[Object]</c>, so this suits output that is only looked at.
/// </summary>
internal static partial class DriverPrintout
{
    private const string Quoted = """(?:'(?>[^'\\\n]+|\\.)*'|"(?>[^"\\\n]+|\\.)*")""";

    public static string ToShell(string text)
    {
        var brackets = new Stack<char>();
        return Token().Replace(text, token => Rewrite(token, brackets));
    }

    private static string Rewrite(Match token, Stack<char> closers)
    {
        var text = token.Value;
        string Open(string opener, char closer)
        {
            closers.Push(closer);
            return opener;
        }

        return text switch
        {
            _ when token.Groups["part"].Success => Strings(token),
            _ when token.Groups["unknown"].Success => "[Object]" + LineBreaks(text),
            _ when token.Groups["date"].Success => $"ISODate('{text}')",
            _ when token.Groups["flags"].Success => $"'{string.Concat(token.Groups["flags"].Captures.Select(Flag))}'",
            _ when token.Groups["dropped"].Success => "",
            "True" => "true",
            "False" => "false",
            "None" or "nil" => "null",
            "=>" => ":",

            // A bracket that follows no name is a tuple's.
            "(" => token.Groups["call"].Success ? Open("(", ')') : Open("[", ']'),
            ")" when closers.TryPop(out var closer) => closer.ToString(),
            _ => text,
        };
    }

    /// <summary>pprint breaks a long string into several that stand side by side.</summary>
    private static string Strings(Match token)
    {
        var parts = token.Groups["part"].Captures.Select(part => LongEscape().Replace(
            part.Value, escape => escape.Groups[1].Success ? $"\\u{{{escape.Groups[1].Value}}}" : escape.Value));
        var sum = string.Join('+', parts);
        return (token.Value[0] == 'b' ? $"bytes({sum})" : sum) + LineBreaks(token.Value);
    }

    private static string Flag(Capture name) => name.Value switch
    {
        "IGNORECASE" or "I" => "i",
        "MULTILINE" or "M" => "m",
        "DOTALL" or "S" => "s",
        "VERBOSE" or "X" => "x",
        _ => "",
    };

    private static string LineBreaks(string text) => new('\n', text.AsSpan().Count('\n'));

    [GeneratedRegex(
        @"(?:\b[bu])?(?<part>" + Quoted + @")(?:\s*[bu]?(?<part>" + Quoted + "))*"
        + @"|(?<unknown>#?<[A-Za-z][^<>\n]{0,500}>|\{\s*\.\.\.\s*\}|\[\s*\.\.\.\s*\])"
        + @"|(?<date>\b\d{4}-\d\d-\d\dT[\d:.]+Z)"
        + @"|\bre\.(?<flags>[A-Z]+)(?:\|re\.(?<flags>[A-Z]+))*"
        + @"|(?<dropped>\b[a-z_]+=(?!>)|(?<=\b\d{1,20})L\b|\bBSON::)"
        + @"|\b(?:True|False|None|nil)\b|=>|(?<call>(?<=\w))?\(|\)"
        + @"|`[^`\n]*`|//.*|/(?>[^/\\\n]+|\\.)+/",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Token();

    [GeneratedRegex(@"\\U([0-9a-fA-F]{8})|\\.")]
    private static partial Regex LongEscape();
}
