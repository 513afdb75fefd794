using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Works out one column's type from all of its cells, by ruling out the readings that don't fit.</summary>
internal sealed class ColumnType
{
    public static readonly string[] TypeNames =
        ["string", "int", "long", "double", "decimal", "bool", "date", "objectId", "uuid", "json"];

    private const int ManyCells = 5;

    private readonly Dictionary<string, Func<string, BsonValue?>> readings = new()
    {
        ["bool"] = CellParsers.Flag,
        ["point"] = cell => CellParsers.Number(cell, '.'),
        ["comma"] = cell => CellParsers.Number(cell, ','),
        ["dmy"] = cell => CellParsers.Date(cell, dayFirst: true),
        ["mdy"] = cell => CellParsers.Date(cell, dayFirst: false),
        ["objectId"] = CellParsers.ObjectId,
        ["uuid"] = CellParsers.Uuid,
        ["json"] = CellParsers.Json,
    };

    private readonly Dictionary<string, string> widest = [];
    private readonly string? declared;
    private long seen;
    private bool onlyDigits = true;
    private (int Line, string Text)? misfit;

    // The cells after the misfit. They tell a stray word near the top from a column of text.
    private readonly ColumnType? rest;

    public ColumnType(string name, ImportOptions options)
        : this(name, options, new ColumnType(name, options, null)) { }

    private ColumnType(string name, ImportOptions options, ColumnType? rest)
    {
        (Name, this.rest) = (name, rest);
        declared = options.Types.GetValueOrDefault(name);
        string[] allowed = declared switch
        {
            // Applications keep UUIDs as text as often as not.
            null => [.. readings.Keys.Where(reading => reading != "uuid")],
            "string" => [],
            "bool" or "objectId" or "uuid" or "json" => [declared],
            "date" => ["dmy", "mdy"],
            _ => ["point", "comma"],
        };
        string?[] ruledOut = [Other(options.Decimal), Other(options.Dates)];
        var possible = allowed.Except(ruledOut.OfType<string>());
        foreach (var reading in readings.Keys.Except(possible).ToList())
        {
            readings.Remove(reading);
        }
    }

    public string Name { get; }

    /// <summary>The readings that fit every cell so far. Long ids of decimal digits alone are no ObjectIds.</summary>
    public IEnumerable<string> Readings =>
        readings.Keys.Where(reading => reading != "objectId" || IsDeclared || !onlyDigits);

    /// <summary>The first cell that has two readings with different values.</summary>
    public (int Line, string Text)? Ambiguous { get; private set; }

    /// <summary>The cell that left no reading, where one was declared or many cells before or after it fit.</summary>
    public (int Line, string Text)? Misfit =>
        IsDeclared || seen > ManyCells || rest is { seen: >= ManyCells, readings.Count: > 0 } ? misfit : null;

    /// <summary>The first cell, if it made the column text by being a number with a currency or percent sign.</summary>
    public (int Line, string Text)? Amount { get; private set; }

    public bool IsDeclared => declared is not null;

    /// <summary>Whether its cells have a type other than text.</summary>
    public bool IsTyped => seen > 0 && Readings.Any();

    public static string? Other(string? reading) =>
        reading switch
        {
            "point" => "comma",
            "comma" => "point",
            "dmy" => "mdy",
            "mdy" => "dmy",
            _ => null,
        };

    public bool Fits(string cell) => Readings.Any(reading => readings[reading](cell) is not null);

    public void See(string cell, int line)
    {
        if (readings.Count == 0)
        {
            rest?.See(cell, line);
            return;
        }

        if (CellParsers.IsBlank(cell))
        {
            return;
        }

        if (seen == 0 && !IsDeclared && CellParsers.IsAmount(cell))
        {
            Amount = (line, cell);
        }

        BsonValue? first = null;
        foreach (var (name, read) in readings)
        {
            if (read(Bare(cell)) is not { } value || !Widen(name, value))
            {
                readings.Remove(name);
            }
            else if (value != (first ??= value))
            {
                Ambiguous ??= (line, cell);
            }
        }

        // Digits that are no number, as with a leading zero, make a column of ids, which is no surprise.
        misfit = readings.Count == 0 && (IsDeclared || !cell.All(char.IsAsciiDigit)) ? (line, cell) : null;
        onlyDigits = onlyDigits && cell.All(char.IsAsciiDigit);
        seen++;
    }

    /// <summary>
    /// How to read the cells, by one of <see cref="Readings"/> or with null as text. Null leaves a field out.
    /// </summary>
    public Func<string, BsonValue?> Converter(string? reading)
    {
        if (reading is null || seen == 0)
        {
            return cell => cell.Length == 0 ? null : new BsonString(cell);
        }

        var read = readings[reading];
        var type = declared ?? widest.GetValueOrDefault(reading);
        var mark = reading == "point" ? '.' : ',';
        BsonValue? Typed(string cell) => type switch
        {
            "int" => read(cell)!.ToInt32(),
            "double" => read(cell)!.ToDouble(),
            "decimal" when Decimal128.TryParse(CellParsers.Digits(cell, mark) ?? cell, out var exact) => exact,
            "decimal" => new BsonDecimal128((Decimal128)read(cell)!.ToDouble()),
            _ => read(cell),
        };

        return cell => CellParsers.IsBlank(cell) ? null : Typed(Bare(cell));
    }

    private string Bare(string cell) =>
        declared is "int" or "long" or "double" or "decimal" ? CellParsers.WithoutUnit(cell) : cell;

    /// <summary>Notes the narrowest numeric type that holds all values. False if the declared one doesn't.</summary>
    private bool Widen(string reading, BsonValue value)
    {
        var needed = value switch
        {
            _ when reading == "json" => null,
            BsonDouble => "double",
            BsonInt64 n => n.Value == (int)n.Value ? "int" : "long",
            _ => null,
        };
        int Rank(string? type) => Array.IndexOf(TypeNames, type);
        if (Rank(needed) > Rank(widest.GetValueOrDefault(reading)))
        {
            widest[reading] = needed!;
        }

        return declared is null || Rank(needed) <= Rank(declared);
    }
}
