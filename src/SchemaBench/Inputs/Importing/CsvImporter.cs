using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>
/// Reads CSV or TSV in two passes: the first settles each column's type, the second makes the documents.
/// </summary>
internal sealed partial class CsvImporter(string path, ImportOptions options, Action<string> notice)
{
    public IEnumerable<BsonDocument> Read()
    {
        var rows = new CsvRows(path, options);
        var columns = Columns(rows);
        foreach (var row in rows.Body())
        {
            if (row.Cells.Skip(columns.Count).Any(cell => cell != ""))
            {
                throw new InputException(
                    $"{path}:{row.Line}: this row has {row.Cells.Length} values "
                    + $"and the header on line {rows.Header.Line} has {columns.Count}. "
                    + $"Put quotes around a value that holds '{rows.Delimiter}', or set 'delimiter' or 'headerLine'.");
            }

            foreach (var (column, cell) in columns.Zip(row.Cells))
            {
                column.See(cell, row.Line);
            }
        }

        if (rows.SkippedAbove > 0)
        {
            notice(
                $"{path}: the header was found on line {rows.Header.Line}, and the text above it is left out. "
                + "If that is wrong, set 'headerLine'.");
        }

        var fields = columns.ConvertAll(column =>
            (Path: PathOf(column.Name, columns), Convert: column.Converter(Choose(column, columns, rows.Delimiter))));
        return rows.Body().Select(row =>
        {
            var document = new BsonDocument();
            foreach (var ((steps, convert), cell) in fields.Zip(row.Cells))
            {
                if (convert(cell) is { } value)
                {
                    SetNested(document, steps, value);
                }
            }

            return document;
        }).Where(document => document.ElementCount > 0);
    }

    private static void SetNested(BsonDocument document, string[] steps, BsonValue value)
    {
        var parent = document;
        foreach (var step in steps[..^1])
        {
            if (parent.Document(step) is not { } child)
            {
                child = [];
                parent[step] = child;
            }

            parent = child;
        }

        parent[steps[^1]] = value;
    }

    /// <summary>mongoexport writes nested fields as <c>a.b</c>.</summary>
    private static string[] PathOf(string name, List<ColumnType> columns) =>
        DottedName().IsMatch(name)
        && !columns.Exists(other => name.StartsWith(other.Name + ".", StringComparison.Ordinal))
            ? name.Split('.')
            : [name];

    [GeneratedRegex(@"^\w+(\.\w+){1,20}\z")]
    private static partial Regex DottedName();

    private List<ColumnType> Columns(CsvRows rows)
    {
        var names = rows.Header.Cells
            .Select(cell => cell.Trim().Replace("\0", ""))
            .Select((name, i) => name.Length > 0 ? name : $"column{i + 1}")
            .ToList();
        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new InputException(
                $"{path}:{rows.Header.Line}: two columns are called '{repeated}'. "
                + "Rename one, or set 'headerLine' if this is not the header.");
        }

        if (options.Types.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unknown)
        {
            throw new InputException($"In 'types': {Names.Unknown("column", unknown, names)}");
        }

        return names.ConvertAll(name => new ColumnType(name, options));
    }

    /// <summary>
    /// Null for text. Where two readings differ, the file's other columns may show which one it uses.
    /// </summary>
    private string? Choose(ColumnType column, List<ColumnType> columns, char delimiter)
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

        var shown = columns
            .Select(each => each.Readings.ToList())
            .Where(only => only.Count == 1)
            .Select(only => only[0])
            .Intersect([one, other])
            .ToList();
        if (shown is [var settled])
        {
            return settled;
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
