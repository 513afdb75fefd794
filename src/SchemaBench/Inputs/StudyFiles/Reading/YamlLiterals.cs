using System.Globalization;
using System.Text.RegularExpressions;
using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Turns values that are spelled out in a study file into BSON.</summary>
internal static partial class YamlLiterals
{
    /// <summary>Quoted values stay text, and so do digits with a leading zero and the country code NO.</summary>
    public static BsonValue Read(YamlValue node, Mistakes mistakes) => node switch
    {
        YamlMap map => Unwrap(map, mistakes),
        YamlList list => new BsonArray(list.Items.Select(item => Read(item, mistakes))),
        YamlScalar { IsPlain: false } quoted => quoted.Text,
        YamlScalar { IsNull: true } => BsonNull.Value,
        YamlScalar { Text: "true" or "True" or "false" or "False" } flag => flag.Text is "true" or "True",
        _ => ReadPlain((YamlScalar)node),
    };

    /// <summary>An Int32 if it fits, or else an Int64.</summary>
    public static BsonValue Integer(long value) =>
        value == (int)value ? new BsonInt32((int)value) : new BsonInt64(value);

    /// <summary>Milliseconds since 1970, if it is an ISO 8601 date or time. Without an offset it is UTC.</summary>
    public static long? Instant(YamlValue node) =>
        node is YamlScalar { Text: [_, _, _, _, '-', _, _, '-', _, _, ..] text }
        && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToUnixTimeMilliseconds()
            : null;

    private static BsonValue ReadPlain(YamlScalar plain)
    {
        var isNumber = NumberText().IsMatch(plain.Text);
        if (isNumber && long.TryParse(plain.Text, CultureInfo.InvariantCulture, out var whole))
        {
            return Integer(whole);
        }

        if (isNumber && plain.Text.AsSpan().ContainsAny(".eE"))
        {
            return double.Parse(plain.Text, CultureInfo.InvariantCulture);
        }

        return Instant(plain) is { } time ? new BsonDateTime(time) : plain.Text;
    }

    private static BsonValue Unwrap(YamlMap map, Mistakes mistakes)
    {
        var document = new BsonDocument(
            map.Entries.Select(entry => new BsonElement(entry.Key.Text, Read(entry.Value, mistakes))));
        return ExtendedJson.Unwrap(document)
            ?? mistakes.Wrong<BsonValue>(map, $"This is not a valid {document.FirstName()}.")
            ?? document;
    }

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?\z")]
    private static partial Regex NumberText();
}
