using nietras.SeparatedValues;

namespace SchemaBench.Inputs;

/// <summary>Finds a delimited file's delimiter and header, and reads the rows below it.</summary>
internal sealed class CsvRows
{
    private const int SampledRows = 200;
    private readonly string path;
    private readonly ImportOptions options;

    public CsvRows(string path, ImportOptions options)
    {
        (this.path, this.options) = (path, options);

        // Excel's own hint, or else the delimiter that cuts the most rows to the same width.
        using var reader = TextFile.OpenText(path, options.Encoding);
        var hint = reader.ReadLine()?.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named]
            ? named
            : (char?)null;
        Delimiter = options.Delimiter
            ?? hint
            ?? "\t;|,".MaxBy(delimiter => Usual(Sample(delimiter)) is ( > 1, var rows) ? rows : 0);

        var sample = Sample(Delimiter).Where(row => hint is null || row.Line > 1).ToList();
        var (width, fullest) = (Usual(sample).Width, sample.Select(row => row.Filled).DefaultIfEmpty().Max());
        var header = options.HeaderLine is { } line
            ? Read(Delimiter).FirstOrDefault(row => row.Line == line)
            : sample.Find(row =>
                row.Cells.Length >= width - 1
                && row.Filled > fullest / 2
                && (row.Cells.Length >= width || row.Filled == fullest));
        Header = header
            ?? throw new InputException(
                $"{path} has no header row. Put the columns' names above the data, or set 'headerLine'.");
        SkippedAbove = options.HeaderLine is null ? sample.Count(row => row.Line < Header.Line) : 0;
    }

    public char Delimiter { get; }

    public Row Header { get; }

    /// <summary>How many lines of text, such as a title, were found above the header.</summary>
    public int SkippedAbove { get; }

    /// <summary>Without blank rows, and without the header where a joined file repeats it.</summary>
    public IEnumerable<Row> Body()
    {
        foreach (var row in Read(Delimiter).Where(row => row.Line > Header.Line))
        {
            if (row.Cells.SequenceEqual(Header.Cells))
            {
                continue;
            }

            if (row.HasStrayQuote)
            {
                throw new InputException(
                    $"{path}:{row.Line}: a quote here is never closed, or is inside a value. "
                    + "Put the value in quotes and double the inner one.");
            }

            yield return row;
        }
    }

    private static (int Width, int Rows) Usual(List<Row> rows) =>
        rows.CountBy(row => row.Cells.Length)
            .Select(count => (count.Key, count.Value))
            .DefaultIfEmpty()
            .MaxBy(count => (count.Value, count.Key));

    private static string Unquote(string cell) =>
        cell is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"").ReplaceLineEndings("\n") : cell;

    private List<Row> Sample(char delimiter) => [.. Read(delimiter).Take(SampledRows)];

    private IEnumerable<Row> Read(char delimiter)
    {
        using var reader = Sep.New(delimiter)
            .Reader(settings => settings with { HasHeader = false, DisableColCountCheck = true })
            .From(TextFile.OpenText(path, options.Encoding));
        var line = 1;
        while (Next(reader, delimiter, line) is { } row)
        {
            if (row.Filled > 0)
            {
                yield return row;
            }

            line += 1 + row.Cells.Sum(cell => cell.AsSpan().Count('\n'));
        }
    }

    private Row? Next(SepReader reader, char delimiter, int line)
    {
        try
        {
            if (!reader.MoveNext())
            {
                return null;
            }
        }
        catch (NotSupportedException)
        {
            throw new InputException(
                $"{path} has a row of more than 16 million characters. Look for a quote that is never closed.");
        }

        var row = reader.Current;
        var stray = false;
        var cells = new string[row.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            var raw = row[i].Span.Trim().Trim('\u001A').Trim('\uFEFF');

            // A lone quote has made the parser run on past delimiters and line ends.
            stray |=
                raw is not ['"', .., '"']
                && raw.Contains('"')
                && (raw.ContainsAny(delimiter, '\n') || raw.Count('"') % 2 == 1);
            cells[i] = raw is ['=', '"', .., '"'] ? Unquote(raw[1..].ToString()) : Unquote(raw.ToString());
        }

        return new Row(line, cells, stray);
    }

    internal sealed record Row(int Line, string[] Cells, bool HasStrayQuote)
    {
        public int Filled => Cells.Count(cell => cell.Length > 0);
    }
}
