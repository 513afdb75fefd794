using Spectre.Console;
using Spectre.Console.Rendering;

namespace SchemaBench.Reports;

/// <summary>Writes a report as text, in colour on a terminal. Names never pass through Spectre's markup.</summary>
internal static class TerminalWriter
{
    public const int Width = 100;

    /// <summary>Only prose and long ids may be broken over lines.</summary>
    private const int LongestUnbroken = 28;

    public static string Write(IEnumerable<Block> blocks, bool isTerminal = false)
    {
        var text = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = isTerminal ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem =
                    isTerminal && Environment.GetEnvironmentVariable("NO_COLOR") is null
                        ? ColorSystemSupport.Standard
                        : ColorSystemSupport.NoColors,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            });
        console.Profile.Width = isTerminal && Console.WindowWidth >= 60 ? Math.Min(Console.WindowWidth, 140) : Width;
        console.Profile.Capabilities.Unicode = true;
        foreach (var block in blocks)
        {
            if (((block as CodeChange)?.InOne ?? block) is Code code)
            {
                // Never wrapped, so that it can be copied.
                text.WriteLine("  " + TerminalText.Lines(code.Text).Replace("\n", "\n  "));
            }
            else if (block is Table table)
            {
                Fit(table, console.Profile.Width).ForEach(part => console.Write(Render(part, Gap(table))));
            }
            else if (Render(block) is { } renderable)
            {
                console.Write(renderable);
            }
        }

        return string.Join('\n', text.ToString().Split('\n').Select(line => line.TrimEnd())).Trim('\n') + "\n";
    }

    private static IRenderable? Render(Block block) =>
        block switch
        {
            Heading heading => new Text(
                $"\n{TerminalText.Line(heading.Text)}\n",
                new Style(decoration: Decoration.Bold)),
            Paragraph paragraph => new Text(
                TerminalText.Lines(paragraph.Text) + "\n",
                paragraph.IsAside ? new Style(decoration: Decoration.Dim) : Style.Plain),
            Bullets { Items.Count: > 0 } bullets => Render(bullets),
            _ => null,
        };

    private static Grid Render(Bullets bullets)
    {
        var grid = new Grid().AddColumn(new GridColumn().PadRight(1)).AddColumn();
        foreach (var (mark, item) in bullets.Marked)
        {
            grid.AddRow(new Text(mark), new Text(TerminalText.Lines(item)));
        }

        return grid;
    }

    private static int Gap(Table table) => table.Headers.Count > 8 ? 1 : 2;

    /// <summary>A figure is never broken. Columns that don't fit go in a further table, with the first.</summary>
    private static List<Table> Fit(Table table, int width)
    {
        var needs = table.Columns
            .Select((column, index) => table.Rows.Select(row => row[index].Length).Append(column.Title.Length).Max())
            .Select(longest => longest <= LongestUnbroken ? longest : LongestUnbroken / 2)
            .ToList();
        List<List<int>> parts = [[0]];
        for (var index = 1; index < needs.Count; index++)
        {
            if (parts[^1].Count > 1 && parts[^1].Sum(i => needs[i] + Gap(table)) + needs[index] > width)
            {
                parts.Add([0]);
            }

            parts[^1].Add(index);
        }

        return parts.ConvertAll(part => new Table(
            [.. part.Select(i => table.Headers[i])],
            [.. table.Rows.Select(row => part.Select(i => row[i]).ToArray())]));
    }

    private static Grid Render(Table table, int gap)
    {
        var grid = new Grid();
        foreach (var (index, (_, isFigure)) in table.Columns.Index())
        {
            var isShort = table.Rows.All(row => row[index].Length <= LongestUnbroken);
            var column = new GridColumn { Alignment = isFigure ? Justify.Right : Justify.Left, NoWrap = isShort };
            grid.AddColumn(column.PadRight(gap));
        }

        var underlined = new Style(decoration: Decoration.Underline);
        grid.AddRow([.. table.Columns.Select(column => Cell(column.Title, underlined))]);
        foreach (var row in table.Rows)
        {
            grid.AddRow([.. row.Select(cell => Cell(cell, StyleOf(cell)))]);
        }

        return grid;
    }

    private static Style StyleOf(string cell) => cell switch
    {
        "correct" or "better" => new Style(Color.Green),
        "wrong" or "failed" or "worse" or "missing" => new Style(Color.Red, decoration: Decoration.Bold),
        _ => Style.Plain,
    };

    private static IRenderable Cell(string text, Style style) => new Text(TerminalText.Line(text), style);
}
