using System.Globalization;
using System.Text.Json;
using MongoDB.Bson;
using MongoDB.Bson.IO;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace SchemaBench.Inputs;

/// <summary>Builds YAML that <see cref="YamlReader"/> and <see cref="YamlLiterals"/> read back as it was.</summary>
internal static class YamlText
{
    public static string Write(YamlNode root)
    {
        var text = new StringWriter { NewLine = "\n" };
        var settings = EmitterSettings.Default.WithBestWidth(int.MaxValue).WithIndentedSequences().WithNewLine("\n");
        new YamlStream(new YamlDocument(root)).Save(new Emitter(text, settings), assignAnchors: false);
        return text.ToString().TrimEnd('\n') is [.. var body, '.', '.', '.'] ? body : text.ToString();
    }

    /// <summary>Entries without a value are left out.</summary>
    public static YamlMappingNode Block(params IEnumerable<(string Key, YamlNode? Value)> entries) => new(
        from entry in entries
        where entry.Value is not null
        select KeyValuePair.Create<YamlNode, YamlNode>(Text(entry.Key), entry.Value!));

    /// <summary>The same, on one line.</summary>
    public static YamlMappingNode Line(params IEnumerable<(string Key, YamlNode? Value)> entries)
    {
        var map = Block(entries);
        map.Style = MappingStyle.Flow;
        return map;
    }

    public static YamlSequenceNode List(params IEnumerable<YamlNode> items) =>
        new(items) { Style = SequenceStyle.Flow };

    /// <summary>In quotes, unless it can't be taken for anything but text.</summary>
    public static YamlScalarNode Text(string text)
    {
        var isPlain = text is [var first, ..]
            && (char.IsLetter(first) || first is '_' or '$')
            && text.ToLowerInvariant() is not ("true" or "false" or "null")
            && text.All(c => !char.IsControl(c) && (c == ' ' || !char.IsWhiteSpace(c)));
        return new(text) { Style = isPlain ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted };
    }

    /// <summary>Shell syntax on lines of its own, where it needs no escapes.</summary>
    public static YamlScalarNode Code(string code) => new(code + "\n") { Style = ScalarStyle.Literal };

    public static YamlScalarNode Number(IFormattable number) =>
        new(number.ToString(null, CultureInfo.InvariantCulture));

    public static YamlScalarNode Instant(long milliseconds) => new(DateTimeOffset
        .FromUnixTimeMilliseconds(milliseconds)
        .ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture)
        .Replace("T00:00:00Z", ""));

    /// <summary>What YAML has no form for is written as extended JSON.</summary>
    public static YamlNode Literal(BsonValue value) => value switch
    {
        BsonDocument fields => Line(fields.Select(field => (field.Name, (YamlNode?)Literal(field.Value)))),
        BsonArray items => List(items.Select(Literal)),
        BsonString text => Text(text.Value),
        BsonNull or BsonBoolean or BsonInt32 => new YamlScalarNode(value.ToJson()),
        BsonDouble { Value: 0 or (> 1e-4 and < 1e15) or (> -1e15 and < -1e-4) } number =>
            new YamlScalarNode(Number(number.Value).Value + (double.IsInteger(number.Value) ? ".0" : "")),
        BsonDateTime { IsValidDateTime: true, MillisecondsSinceEpoch: var time } =>
            time % 86_400_000 == 0 ? Instant(time) : Line(("$date", Instant(time))),
        _ => Wrapper(JsonElement.Parse(value.ToJson(new() { OutputMode = JsonOutputMode.CanonicalExtendedJson }))),
    };

    private static YamlNode Wrapper(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => Line(json.EnumerateObject().Select(f => (f.Name, (YamlNode?)Wrapper(f.Value)))),
        JsonValueKind.String => Text(json.GetString()!),
        _ => new YamlScalarNode(json.GetRawText()),
    };
}
