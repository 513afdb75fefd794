using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>
/// Reads CSV or TSV in two passes: the first settles each column's type, the second makes the documents.
/// </summary>
internal sealed class CsvImporter(string path, ImportOptions options, Action<string> notice)
{
    public IEnumerable<BsonDocument> Read()
    {
        var rows = new CsvRows(path, options);
        var (columns, paths) = CsvColumn.Read(rows.Header, options, $"{path}:{rows.Header.Line}");
        var repeatsHeader = false;
        foreach (var row in rows.Body())
        {
            if (row.Cells.Skip(columns.Count).Any(cell => cell != ""))
            {
                throw new InputException(
                    $"{path}:{row.Line}: this row has {row.Cells.Length} values "
                    + $"and the header on line {rows.Header.Line} has {columns.Count}. "
                    + $"Put quotes around a value that holds '{rows.Delimiter}', or set 'delimiter' or 'headerLine'.");
            }

            paths.See(row.Cells);
            foreach (var (column, cell) in columns.Zip(row.Cells))
            {
                column.Type?.See(cell, row.Line);
                repeatsHeader |= cell != "" && cell == column.Header;
            }
        }

        NoteDoubtsAboutHeader(rows, columns, repeatsHeader);
        var types = columns.Select(column => column.Type).OfType<ColumnType>().Distinct().ToList();
        var shown = types.Select(type => type.Readings.ToList()).Where(only => only.Count == 1).Select(only => only[0])
            .ToHashSet();
        var converters = types.ToDictionary(type => type, type => type.Converter(Choose(type, shown, rows.Delimiter)));
        return rows.Body().Select(row =>
        {
            var document = new BsonDocument();
            foreach (var (i, (column, cell)) in columns.Zip(row.Cells).Index())
            {
                if ((column.Type is { } type ? converters[type](cell) : Stated(column, cell, row.Line)) is { } value)
                {
                    paths.TrySet(document, i, value);
                }
            }

            return document;
        }).Where(document => document.ElementCount > 0);
    }

    private BsonValue? Stated(CsvColumn column, string cell, int line) =>
        (cell == "" ? null : column.Stated!(cell)) ?? (CellParsers.IsBlank(cell)
            ? null
            : throw new InputException(
                $"{path}:{line}: '{cell}' doesn't fit the type of the column '{column.Header}'. "
                + "Mend the value, or change the header."));

    private void NoteDoubtsAboutHeader(CsvRows rows, List<CsvColumn> columns, bool repeatsHeader)
    {
        if (rows.SkippedAbove > 0)
        {
            notice(
                $"{path}: the header was found on line {rows.Header.Line}, and the text above it is left out. "
                + "If that is wrong, set 'headerLine'.");
        }

        // Above numbers or dates, a name would be a word. Among text, it wouldn't turn up again as a value.
        var typed = columns.FindAll(column => column.Type?.IsTyped == true && !CellParsers.IsBlank(column.Header));
        var seemsData = typed.Count > 0
            ? typed.TrueForAll(column => column.Type!.Fits(column.Header))
            : repeatsHeader || columns.Exists(column => column.Header is ['0', >= '0' and <= '9', ..]
                || column.Header.IndexOf('@') > 0 && column.Header.Contains('.'));
        if (seemsData && options.HeaderLine is null)
        {
            notice(
                $"{path}:{rows.Header.Line}: the header seems to be missing, as this row looks like data. Its values "
                + "became the columns' names. Put the names above it, or set 'headerLine' if it is the header.");
        }
    }

    /// <summary>
    /// Null for text. Where two readings differ, those that other columns have <paramref name="shown"/> may decide.
    /// </summary>
    private string? Choose(ColumnType column, HashSet<string> shown, char delimiter)
    {
        if (column.Amount is var (amountLine, amount))
        {
            notice(
                $"{path}:{amountLine}: the column '{column.Name}' is read as text, for the sign in '{amount}'. "
                + "To drop the sign and get numbers, set its type in 'types' to double or decimal.");
        }
        else if (column.Misfit is var (misfitLine, misfit))
        {
            var problem = $"{path}:{misfitLine}: '{misfit}' doesn't fit the type of the column '{column.Name}'";
            if (column.IsDeclared)
            {
                throw new InputException($"{problem}. Mend the value, or change 'types'.");
            }

            notice($"{problem}, so all of it is read as text. Setting 'types' silences or enforces this.");
        }

        if (column.Readings.ToList() is not [var one, var other] || column.Ambiguous is not var (line, text))
        {
            return column.Readings.FirstOrDefault();
        }

        if (shown.Contains(one) != shown.Contains(other))
        {
            return shown.Contains(one) ? one : other;
        }

        if (one == "point" && (delimiter == ',' || (delimiter != ';' && !text.Contains(','))))
        {
            return one;
        }

        var doubt = one == "point"
            ? "a decimal mark or a separator of thousands. Set 'decimal: point' or 'decimal: comma'."
            : "the day or the month first. Set 'dates: dmy' or 'dates: mdy'.";
        throw new InputException($"{path}:{line}: '{text}' in the column '{column.Name}' could have {doubt}");
    }
}
