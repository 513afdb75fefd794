using System.Net;

namespace SchemaBench.Reports;

/// <summary>Writes a report as one page, with no script and nothing to fetch.</summary>
internal static class HtmlWriter
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private static readonly string Style = new StreamReader(
        typeof(HtmlWriter).Assembly.GetManifestResourceStream("report.css")!).ReadToEnd();

    public static string Write(string title, IEnumerable<Block> blocks) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Escape(title)} · SchemaBench</title>
            <style>
            {Style}</style>
            </head>
            <body><main>
            <h1><small>SchemaBench</small> {Escape(title)}</h1>
            {Write(blocks)}
            </main></body>
            </html>

            """;

    public static string Escape(string text) => WebUtility.HtmlEncode(TerminalText.Lines(text));

    private static string Write(IEnumerable<Block> blocks) =>
        string.Join('\n', blocks.Select(Write).Where(html => html != ""));

    private static string Write(Block block) =>
        block switch
        {
            Heading heading => $"<h{heading.Level}>{Escape(heading.Text)}</h{heading.Level}>",
            Paragraph paragraph => $"<p{(paragraph.IsAside ? " class=\"aside\"" : "")}>{Escape(paragraph.Text)}</p>",
            Bullets { Items.Count: > 0 } bullets when (bullets.AreSteps ? "ol" : "ul") is var tag =>
                $"<{tag}>{string.Concat(bullets.Items.Select(item => $"<li>{Escape(item)}</li>"))}</{tag}>",
            Verdicts verdicts => Write(verdicts),
            Code code => $"<pre>{Escape(code.Text)}</pre>",
            CodeChange change =>
                $"""<div class="sides">{Side("Before", change.Before)}{Side("After", change.After)}</div>""",
            Table table => Write(table),
            Details details =>
                $"<details><summary>{Escape(details.Summary)}</summary>\n{Write(details.Blocks)}\n</details>",
            ChartGroup group => $"""<div class="charts">{string.Join('\n', group.Charts.Select(Write))}</div>""",
            _ => "",
        };

    private static string Side(string title, string code) =>
        $"<figure><figcaption>{title}</figcaption>{Write(new Code(code))}</figure>";

    private static string Write(Chart chart) =>
        chart is BarChart bars ? BarChartWriter.Write(bars) : LineChartWriter.Write((LineChart)chart);

    private static string Write(Verdicts verdicts)
    {
        var items = verdicts.Items.Select(item => $"<dt>{Escape(item.Subject)}</dt><dd>{Escape(item.Sentence)}</dd>");
        return $"""<dl class="verdict">{string.Concat(items)}</dl>""";
    }

    private static string Write(Table table)
    {
        var columns = table.Columns.ToList();
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((text, i) => Cell(tag, text, i, columns[i].IsFigure)))}</tr>\n";

        var head = Row("th", columns.Select(column => column.Title));
        var body = string.Concat(table.Rows.Select(row => Row("td", row)));
        return $"""<div class="scroll" tabindex="0"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>""";
    }

    private static string Cell(string tag, string text, int column, bool isFigure)
    {
        var style = text switch
        {
            _ when isFigure && tag == "td" && text.Length <= 12 => " class=\"figure whole\"",
            _ when isFigure => " class=\"figure\"",
            "wrong" or "failed" or "worse" when column > 0 => " class=\"bad\"",
            _ => "",
        };
        return $"<{tag}{style}>{Escape(text)}</{tag}>";
    }
}
