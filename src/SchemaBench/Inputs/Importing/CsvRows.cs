namespace SchemaBench.Inputs;

/// <summary>Finds a delimited file's delimiter and header, and reads the rows below it.</summary>
internal sealed class CsvRows
{
    private const int SampledRows = 200;
    private const int SampledBytes = 32 * 1024 * 1024;
    private const int MostTitleRows = 10;
    private readonly string path;
    private readonly ImportOptions options;

    public CsvRows(string path, ImportOptions options)
    {
        (this.path, this.options) = (path, options);

        // Excel's own hint, or else the delimiter that suits the most rows.
        var hint = Read('\t').FirstOrDefault() is { Line: 1 } first ? Hint(string.Join('\t', first.Cells)) : null;
        Delimiter = options.Delimiter ?? hint ?? "\t;|,".MaxBy(delimiter => SuitedRows(Sample(delimiter)));

        var sample = Sample(Delimiter).Where(row => hint is null || row.Line > 1).ToList();
        var (width, fullest) = (Usual(sample).Width, sample.Select(row => row.Filled).DefaultIfEmpty().Max());
        var header = options.HeaderLine is { } line
            ? Read(Delimiter).FirstOrDefault(row => row.Line == line)
            : sample.Find(row =>
                row.Cells.Length >= width - 1
                && row.Filled > fullest / 2
                && (row.Cells.Length >= width || row.Filled == fullest));
        Header = Checked(header ?? throw new InputException(
            $"{path} has no header row. Put the columns' names above the data, or set 'headerLine'."));
        SkippedAbove = options.HeaderLine is null ? sample.Count(row => row.Line < Header.Line) : 0;
    }

    public char Delimiter { get; }

    public CsvRow Header { get; }

    /// <summary>How many lines of text, such as a title, were found above the header.</summary>
    public int SkippedAbove { get; }

    /// <summary>Without blank rows, and without the header where a joined file repeats it.</summary>
    public IEnumerable<CsvRow> Body() => Read(Delimiter)
        .Where(row => row.Line > Header.Line && !row.Cells.SequenceEqual(Header.Cells))
        .Select(Checked);

    private static char? Hint(string line) =>
        line is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var named] ? named : null;

    private static (int Width, int Rows) Usual(List<CsvRow> rows) =>
        rows.CountBy(row => row.Cells.Length)
            .Select(count => (count.Key, count.Value))
            .DefaultIfEmpty()
            .MaxBy(count => (count.Value, count.Key));

    /// <summary>
    /// Those of the usual width. As rows may stop short, also those that are cut and yet no wider than a header,
    /// which is the first row or follows a title or a blank line.
    /// </summary>
    private static int SuitedRows(List<CsvRow> rows)
    {
        int Below(int header) =>
            rows.Skip(header).Count(row => row.Cells.Length > 1 && row.Cells.Length <= rows[header].Cells.Length);

        return Enumerable.Range(1, Math.Clamp(rows.Count - 1, 0, MostTitleRows))
            .Where(i => (rows[i].Line > rows[i - 1].Line + 1 || IsTitle(rows[i - 1])) && Below(i) > 1)
            .Select(Below)
            .Append(rows.Count > 0 ? Below(0) : 0)
            .Append(Usual(rows) is ( > 1, var usual) ? usual : 0)
            .Max();
    }

    /// <summary>A comment or several words, unlike the name of a file's only column.</summary>
    private static bool IsTitle(CsvRow row) => row.Cells[0].StartsWith('#') || row.Cells[0].Count(c => c == ' ') >= 2;

    private CsvRow Checked(CsvRow row) => row switch
    {
        { HasStrayQuote: true } => throw new InputException(
            $"{path}:{row.Line}: a quote here is never closed, or is inside a value. "
            + "Put the value in quotes and double the inner one."),
        { Cells.Length: > CsvSplitter.MostCells } => throw new InputException(
            $"{path}:{row.Line}: this row has more than the limit of {CsvSplitter.MostCells:N0} values. "
            + "Check the file's line ends, or export it as JSON."),
        _ => row,
    };

    private List<CsvRow> Sample(char delimiter)
    {
        const int BytesPerCell = 32;
        long bytes = 0;
        return [.. Read(delimiter).Take(SampledRows).TakeWhile(row =>
        {
            var fits = bytes < SampledBytes;
            bytes += row.Cells.Sum(cell => BytesPerCell + (2L * cell.Length));
            return fits;
        })];
    }

    private IEnumerable<CsvRow> Read(char delimiter)
    {
        using var reader = TextFile.OpenText(path, options.Encoding);
        foreach (var row in new CsvSplitter(reader, delimiter, path).Rows())
        {
            // Text that was copied from Markdown may still have its fences.
            if (row is { Filled: > 0, Cells: not (["```"] or ["```csv"] or ["```tsv"]) })
            {
                yield return row;
            }
        }
    }
}
