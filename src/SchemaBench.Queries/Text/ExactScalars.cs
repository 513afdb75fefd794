using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Queries;

/// <summary>Writes a single value in mongosh so that its BSON type is kept too.</summary>
internal static partial class ExactScalars
{
    public static string Write(BsonValue value) => value switch
    {
        BsonJavaScript { Code: var name } =>
            ShellWriter.IsPlainName(name) ? $"params.{name}" : $"params[{ShellWriter.Quote(name)}]",
        BsonInt64 number => FormattableString.Invariant($"Long(\"{number.Value}\")"),
        BsonDouble { Value: var number } when double.IsInteger(number) =>
            FormattableString.Invariant($"Double(\"{number}\")"),
        BsonBinaryData binary and not { SubType: BsonBinarySubType.UuidStandard } =>
            $"BinData({(int)binary.SubType}, \"{Convert.ToBase64String(binary.Bytes)}\")",
        BsonRegularExpression regex => PlainPattern().IsMatch(regex.Pattern) && regex.Options is "" or "i"
            ? $"/{regex.Pattern}/{regex.Options}"
            : $"BSONRegExp({ShellWriter.Quote(regex.Pattern)}, {ShellWriter.Quote(regex.Options)})",
        _ => ShellWriter.Line(value),
    };

    /// <summary>Patterns that mean the same, and are valid, between JavaScript's slashes.</summary>
    [GeneratedRegex(@"^[A-Za-z0-9_ ^$.@|-]+\z")]
    private static partial Regex PlainPattern();
}
