using System.Net;
using System.Text.RegularExpressions;

namespace SchemaBench.Reports;

/// <summary>Writes a report as GitHub's Markdown.</summary>
internal static partial class MarkdownWriter
{
    public static string Write(IEnumerable<Block> blocks) =>
        string.Join("\n\n", blocks.Select(Write).Where(text => text != "")) + "\n";

    /// <summary>Makes text show as typed: no markup, no HTML, no link and no mention of a user.</summary>
    public static string Escape(string text) =>
        Special()
            .Replace(TerminalText.Line(text.ReplaceLineEndings(" ")), @"\$0")
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("@", "@&#8203;");

    private static string Write(Block block) =>
        block switch
        {
            Heading heading => $"{new string('#', heading.Level)} {Escape(heading.Text)}",
            Paragraph paragraph => Escape(paragraph.Text),
            Bullets bullets => string.Join('\n', bullets.Marked.Select(item => $"{item.Mark} {Escape(item.Text)}")),
            Code code => Fenced(code.Text),
            CodeChange change => Write(change.InOne),
            Table table => string.Join(
                '\n',
                [
                    Row(table.Columns.Select(column => Escape(column.Title))),
                    Row(table.Columns.Select(column => column.IsFigure ? "--:" : "---")),
                    .. table.Rows.Select(row => Row(row.Select(Escape))),
                ]),
            Details details => $"<details><summary>{WebUtility.HtmlEncode(TerminalText.Line(details.Summary))}"
                + $"</summary>\n\n{Write(details.Blocks)}\n</details>",
            _ => "",
        };

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string Fenced(string code)
    {
        var fence = "```";
        while (code.Contains(fence))
        {
            fence += "`";
        }

        return $"{fence}\n{TerminalText.Lines(code)}\n{fence}";
    }

    // An underscore inside a word is no markup, and index names are full of them.
    [GeneratedRegex(@"[\\`*\[\]|~$#]|(?<![\p{L}\d])_|_(?![\p{L}\d])"
        + @"|^[-+=](?=.)|(?<=^\d+)[.)](?= )|:(?=//)|(?<=\bwww)\.")]
    private static partial Regex Special();
}
