using System.Globalization;
using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>A column's name with a type, as for <c>mongoimport --columnsHaveTypes</c>: <c>age.int32()</c>.</summary>
/// <param name="Name">Without the type.</param>
/// <param name="Type">Such as <c>int32</c>.</param>
/// <param name="Argument">What stands in the brackets.</param>
internal sealed partial record TypedHeader(string Name, string Type, string Argument)
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static IReadOnlyList<string> Types { get; } =
    [
        "auto", "binary", "boolean", "date", "date_go", "date_ms", "date_oracle", "decimal", "double", "int32", "int64",
        "string",
    ];

    /// <summary>Null if it hasn't that form. The type may be unknown.</summary>
    public static TypedHeader? Parse(string header) => Form().Match(header) is { Success: true, Groups: var parts }
        ? new(parts[1].Value, parts[2].Value, Escape().Replace(parts[3].Value, "$1"))
        : null;

    /// <summary>It gives null for a cell that doesn't fit, and is null if the argument doesn't suit the type.</summary>
    public Func<string, BsonValue?>? Reader() => (Type, Argument) switch
    {
        ("auto", "") => cell => Int32(cell) ?? Int64(cell) ?? Double(cell) ?? cell,
        ("string", "") => cell => cell,
        ("int32", "") => Int32,
        ("int64", "") => Int64,
        ("double", "") => Double,
        ("decimal", "") => cell => Decimal128.TryParse(cell, out var exact) ? new BsonDecimal128(exact) : null,
        ("boolean", "") => cell => cell is "0" or "1" ? BsonBoolean.Create(cell == "1") : CellParsers.Flag(cell),
        ("binary", "base64") => cell => Binary(Convert.FromBase64String, cell),
        ("binary", "base32") => cell => Binary(FromBase32, cell),
        ("binary", "hex") => cell => Binary(Convert.FromHexString, cell),
        ("date" or "date_go", { Length: > 0 and <= 100 }) => DateLayout.Go(Argument).Read,
        ("date_ms", { Length: > 0 and <= 100 }) => DateLayout.SqlServer(Argument).Read,
        ("date_oracle", { Length: > 0 and <= 100 }) => DateLayout.Oracle(Argument).Read,
        _ => null,
    };

    private static BsonValue? Int32(string cell) =>
        int.TryParse(cell, Invariant, out var number) ? new BsonInt32(number) : null;

    private static BsonValue? Int64(string cell) =>
        long.TryParse(cell, Invariant, out var number) ? new BsonInt64(number) : null;

    private static BsonValue? Double(string cell) =>
        double.TryParse(cell, NumberStyles.Float, Invariant, out var number) && !double.IsInfinity(number)
            ? new BsonDouble(number)
            : CellParsers.Infinity(cell);

    private static BsonBinaryData? Binary(Func<string, byte[]> decode, string cell)
    {
        try
        {
            return new BsonBinaryData(decode(cell));
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static byte[] FromBase32(string text)
    {
        var (bytes, bits, count) = (new List<byte>(), 0, 0);
        foreach (var letter in text.TrimEnd('='))
        {
            var digit = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".IndexOf(letter);
            (bits, count) = digit >= 0 ? ((bits << 5) | digit, count + 5) : throw new FormatException();
            if (count >= 8)
            {
                count -= 8;
                bytes.Add((byte)(bits >> count));
            }
        }

        return count < 5 ? [.. bytes] : throw new FormatException();
    }

    [GeneratedRegex(@"^(.+)\.(\w+)\((.*)\)\z", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Form();

    [GeneratedRegex(@"\\(.?)")]
    private static partial Regex Escape();
}
