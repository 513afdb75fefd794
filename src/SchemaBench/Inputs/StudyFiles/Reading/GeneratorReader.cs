using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Reads the generators of fields and parameters.</summary>
internal sealed class GeneratorReader(Mistakes mistakes)
{
    /// <summary>Each kind with its own options.</summary>
    public static readonly Dictionary<string, string[]> Kinds = new()
    {
        ["sequence"] = ["step"],
        ["fake"] = [],
        ["oneOf"] = ["weights"],
        ["ref"] = ["skew", "unique"],
        ["date"] = ["unit"],
        ["int"] = [],
        ["long"] = [],
        ["double"] = ["places"],
        ["decimal"] = ["places"],
        ["bool"] = [],
        ["constant"] = [],
        ["objectId"] = [],
        ["uuid"] = [],
        ["hex"] = [],
        ["point"] = [],
        ["array"] = ["of"],
        ["object"] = [],
    };

    private static readonly GeneratorSpec Broken = new ConstantSpec(BsonNull.Value);
    private readonly ValueGeneratorReader values = new(mistakes);

    /// <summary>Every <c>ref</c> that was read, for checking once all data sets are known.</summary>
    public List<Reference> References { get; } = [];

    /// <param name="node">A mapping of names to generators.</param>
    /// <param name="set">The data set that they are the fields of; null for parameters.</param>
    public Dictionary<string, GeneratorSpec> ReadFields(YamlValue? node, string? set) =>
        ReadFields(node, field => set is null ? null : new FieldPath(set, field));

    private Dictionary<string, GeneratorSpec> ReadFields(YamlValue? node, Func<string, FieldPath?> pathOf)
    {
        var entries = mistakes.Map(node, "This")?.Entries ?? [];
        var keys = entries.Select(entry => entry.Key);
        foreach (var key in keys.Where(key => key.Text is "" or ['$', ..] || key.Text.Contains('.')))
        {
            mistakes.Add(
                key,
                "A name can't be empty, start with $ or hold a dot. For a nested field, use the generator 'object'.");
        }

        return entries.ToDictionary(entry => entry.Key.Text, entry => Read(entry.Value, pathOf(entry.Key.Text)));
    }

    private GeneratorSpec Read(YamlValue? node, FieldPath? owner)
    {
        var map = AsMap(node);
        if (map?.Keys.FirstOrDefault(Kinds.ContainsKey) is not { } kind)
        {
            NoteUnknown(node);
            return Broken;
        }

        mistakes.Map(map, kind, [kind, .. Kinds[kind], "missingRate", "nullRate"]);
        var generator = kind switch
        {
            "ref" => Reference(map, owner),
            "array" => Array(map, owner),
            "object" => new ObjectSpec(ReadFields(
                map[kind], field => owner is null ? null : new FieldPath(owner.Set, $"{owner.Path}.{field}"))),
            _ => values.Read(kind, map),
        } ?? Broken;

        return generator with
        {
            MissingRate = mistakes.Number(map["missingRate"], "'missingRate'", 0, 1) ?? 0,
            NullRate = mistakes.Number(map["nullRate"], "'nullRate'", 0, 1) ?? 0,
        };
    }

    /// <summary>A generator without an argument may be written as a word.</summary>
    private static YamlMap? AsMap(YamlValue? node)
    {
        if (node is YamlScalar word && Kinds.ContainsKey(word.Text))
        {
            var noArgument = new YamlScalar(word.Line, word.Column, "", IsPlain: true);
            return new YamlMap(word.Line, word.Column, [(word, noArgument)]);
        }

        return node as YamlMap;
    }

    private void NoteUnknown(YamlValue? node)
    {
        var tried = node is YamlMap map
            ? map.Entries.Select(entry => entry.Key)
                .FirstOrDefault(key => key.Text is not ("missingRate" or "nullRate"))
            : node as YamlScalar;
        var message = tried is null
            ? "A generator looks like { int: [1, 9] }."
            : Names.Unknown("generator", tried.Text, Kinds.Keys);
        mistakes.AddIfPresent(tried ?? node, message);
    }

    private GeneratorSpec? Reference(YamlMap map, FieldPath? owner)
    {
        if (mistakes.Text(map["ref"], "'ref'") is not { } text)
        {
            return null;
        }

        if (text.Split('.', 2) is not [var set, var path])
        {
            return mistakes.Wrong<GeneratorSpec>(map["ref"], "A ref names a data set and a field, as in authors._id.");
        }

        var target = new FieldPath(set, path);
        var skew = mistakes.Number(map["skew"], "'skew'", 0, 10) ?? 0;
        References.Add(new Reference(map["ref"]!, owner, target));
        var isUnique = mistakes.Flag(map["unique"], "'unique'") ?? false;
        mistakes.AddIfPresent(isUnique ? map["skew"] : null, "A ref that is 'unique' can't have a 'skew'.");
        return new RefSpec(target, skew) { IsUnique = isUnique };
    }

    private GeneratorSpec? Array(YamlMap map, FieldPath? owner)
    {
        var item = Read(mistakes.Required(map, "of", "An array"), owner);
        var lengths = values.Range(map["array"], node => mistakes.Whole(node, "An array's length", 0, 1_000_000));
        return lengths is var (least, most) ? new ArraySpec((int)least, (int)most, item) : null;
    }
}
