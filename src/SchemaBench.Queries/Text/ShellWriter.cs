using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using MongoDB.Bson;
using MongoDB.Bson.IO;

namespace SchemaBench.Queries;

/// <summary>Writes BSON as people type it in mongosh.</summary>
internal static partial class ShellWriter
{
    private const int LineWidth = 90;
    private const int BriefLength = 160;
    private static readonly JsonWriterSettings ShellMode = new() { OutputMode = JsonOutputMode.Shell };

    private static readonly JsonSerializerOptions Unescaped =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>One line. Arrays are cut after <paramref name="mostItems"/>.</summary>
    public static string Line(BsonValue value, int mostItems = int.MaxValue) =>
        value switch
        {
            BsonDocument { ElementCount: 0 } => "{}",
            BsonDocument document =>
                $"{{ {string.Join(", ", document.Select(f => $"{Key(f.Name)}: {Line(f.Value, mostItems)}"))} }}",
            BsonArray array => $"[{string.Join(", ", Items(array, mostItems, item => Line(item, mostItems)))}]",
            BsonString text => Quote(text.Value),
            BsonInt64 number when Math.Abs((double)number.Value) < 1e15 => number.Value.ToString(
                CultureInfo.InvariantCulture),
            BsonDouble number => number.Value.ToString(CultureInfo.InvariantCulture),
            BsonBinaryData binary when binary.Bytes.Length > 64 && mostItems < int.MaxValue =>
                $"/* {binary.Bytes.Length} bytes */",
            _ => value.ToJson(ShellMode).Replace("T00:00:00Z", ""),
        };

    /// <summary>Short enough for a message.</summary>
    public static string Brief(BsonValue value)
    {
        var line = Line(value, mostItems: 3);
        return line.Length <= BriefLength ? line : line[..BriefLength] + "…";
    }

    /// <summary>Broken into lines where it doesn't fit on one. Arrays of stages are never cut.</summary>
    public static string Indented(BsonValue value, int mostItems) =>
        Indented(value, mostItems, "", scalar => Line(scalar, mostItems));

    /// <summary>Whole and exact, so that reading it gives an equal value.</summary>
    public static string Source(BsonValue value) => Indented(value, int.MaxValue, "", ExactScalars.Write);

    /// <summary>The same, on one line.</summary>
    public static string SourceLine(BsonValue value) =>
        string.Join(' ', Source(value).Split('\n', StringSplitOptions.TrimEntries));

    /// <summary>Such as <c>db.orders</c>.</summary>
    public static string Collection(string name) =>
        IsPlainName(name) && !NotACollection().IsMatch(name) ? $"db.{name}" : $"db.getCollection({Quote(name)})";

    /// <summary>The text as comments, whichever line breaks it has.</summary>
    public static string Comment(string text) =>
        string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(line => $"// {line}".TrimEnd()));

    public static bool IsPlainName(string name) => PlainName().IsMatch(name);

    public static string Quote(string text) => JsonSerializer.Serialize(text, Unescaped);

    private static string Indented(BsonValue value, int mostItems, string indent, Func<BsonValue, string> scalar)
    {
        var inner = indent + "  ";
        var isPipeline =
            value is BsonArray stages && stages.All(s => s is BsonDocument d && d.FirstName().StartsWith('$'));
        string Block(char open, IEnumerable<string> parts, char close)
        {
            var all = parts.ToList();
            var line = open == '{' ? $"{{ {string.Join(", ", all)} }}" : $"[{string.Join(", ", all)}]";
            return indent.Length + line.Length <= LineWidth && !line.Contains('\n')
                ? line
                : $"{open}\n{inner}{string.Join($",\n{inner}", all)}\n{indent}{close}";
        }

        return value switch
        {
            // A stage or an operator shares its lines with its argument, as people type it.
            BsonDocument { ElementCount: 1 } call when call.FirstName().StartsWith('$') =>
                $"{{ {Key(call.FirstName())}: {Indented(call[0], mostItems, indent, scalar)} }}",
            BsonDocument { ElementCount: > 0 } document => Block(
                '{',
                document.Select(f => $"{Key(f.Name)}: {Indented(f.Value, mostItems, inner, scalar)}"),
                '}'),
            BsonArray array => Block(
                '[',
                Items(array, isPipeline ? int.MaxValue : mostItems, item => Indented(item, mostItems, inner, scalar)),
                ']'),
            _ => scalar(value),
        };
    }

    private static IEnumerable<string> Items(BsonArray array, int most, Func<BsonValue, string> write) =>
        array.Take(most).Select(write).Concat(array.Count > most ? [$"/* {array.Count - most} more */"] : []);

    private static string Key(string name) => IsPlainName(name) ? name : Quote(name);

    [GeneratedRegex(@"^[A-Za-z_$][A-Za-z0-9_$]*\z")]
    private static partial Regex PlainName();

    /// <summary>The names for which mongosh's <c>db.NAME</c> is nothing, or may be one of its own methods.</summary>
    [GeneratedRegex(
        @"^_|\$|^(aggregate|auth|constructor|hello|help|logout|sql|stats|version|watch|hostInfo|currentOp|valueOf)\z"
        + "|^(admin|change|check|clone|command|copy|create|drop|fsync|get|grant|has|is|kill|list|print|revoke|rotate"
        + "|run|server|set|shutdown|to|update)[A-Z]")]
    private static partial Regex NotACollection();
}
