using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>A column of a delimited file. Its type is stated in the header, or else settled by its cells.</summary>
/// <param name="Header">As the file has it.</param>
/// <param name="Stated">Reads a cell by the header's type.</param>
/// <param name="Type">Shared by the columns of one array's items.</param>
internal sealed record CsvColumn(string Header, Func<string, BsonValue?>? Stated, ColumnType? Type)
{
    /// <summary>The header's columns, and where each goes in a document.</summary>
    /// <param name="header">The row.</param>
    /// <param name="options">A type in <c>types</c> overrules one in the header.</param>
    /// <param name="place">The file and line, for a message.</param>
    public static (List<CsvColumn>, ColumnPaths) Read(CsvRow header, ImportOptions options, string place)
    {
        var cells = header.Cells.Select(cell => cell.Trim().Replace("\0", "")).ToList();

        // Without one known type, a name such as price.sum() is only a name.
        var hasTypes = cells.Exists(cell => TypedHeader.Types.Contains(TypedHeader.Parse(cell)?.Type));
        var typed = cells.ConvertAll(cell => hasTypes ? TypedHeader.Parse(cell) : null);
        var names = cells.Select((cell, i) => typed[i]?.Name ?? (cell == "" ? $"column{i + 1}" : cell)).ToList();
        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new InputException(
                $"{place}: two columns are called '{repeated}'. "
                + "Rename one, set 'headerLine' if this is not the header, or add a header if it is missing.");
        }

        var paths = new ColumnPaths(names);
        var shared = names.Select((name, i) => options.Types.ContainsKey(name) ? name : paths.SharedName(i)).ToList();
        if (options.Types.Keys.Except(shared).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"In 'types': {Names.Unknown("column", unknown, shared)}");
        }

        var types = shared.Distinct().ToDictionary(name => name, name => new ColumnType(name, options));
        var columns = cells.Select((cell, i) => typed[i] is { } stated && !types[shared[i]].IsDeclared
            ? new CsvColumn(cell, Reader(stated, place), null)
            : new CsvColumn(cell, null, types[shared[i]]));
        return ([.. columns], paths);
    }

    private static Func<string, BsonValue?> Reader(TypedHeader header, string place) =>
        header.Reader() ?? throw new InputException(
            $"{place}: in the column '{header.Name}': " + (TypedHeader.Types.Contains(header.Type)
                ? $"{header.Type}() can't take '{header.Argument}'. A date takes a layout, binary takes base32, base64 "
                    + "or hex, and the other types take nothing."
                : Names.Unknown("type", header.Type, TypedHeader.Types)));
}
