namespace SchemaBench.Inputs;

/// <summary>Reads a study file's <c>data</c>, and imports the files that it names.</summary>
internal sealed class DataReader(
    Mistakes mistakes,
    GeneratorReader generators,
    string folder,
    Action<string> notice,
    CancellationToken token)
{
    public List<DataSet> Read(YamlMap? data) =>
        [.. (data?.Entries ?? []).Select(entry => Read(NameRules.CollectionName(entry.Key, mistakes), entry.Value))];

    private DataSet Read(string name, YamlValue node) =>
        (node as YamlMap)?["file"] is null ? Generated(name, node) : Imported(name, node);

    private DataSet Generated(string name, YamlValue node)
    {
        var what = $"The data set '{name}'";
        var set = mistakes.Map(node, what, "count", "fields", "file");
        var count = mistakes.Whole(mistakes.Required(set, "count", what), "'count'", 1, int.MaxValue);
        var fields = generators.ReadFields(mistakes.Required(set, "fields", what), name);
        return new DataSet(new(name) { Count = (int)(count ?? 1), Fields = fields }, null);
    }

    private DataSet Imported(string name, YamlValue node)
    {
        var set = mistakes.Map(
            node, name, "file", "collection", "encoding", "delimiter", "decimal", "dates", "headerLine", "types")!;
        var encoding = mistakes.Text(set["encoding"], "'encoding'");
        var delimiter = mistakes.Text(set["delimiter"], "'delimiter'");
        var options = new ImportOptions
        {
            Collection = mistakes.Text(set["collection"], "'collection'"),
            Encoding = encoding is null ? null : Encoding(encoding, set["encoding"]),
            Delimiter = Delimiter(delimiter, set["delimiter"]),
            Decimal = mistakes.OneOf(set["decimal"], "decimal mark", "point", "comma"),
            Dates = mistakes.OneOf(set["dates"], "date order", "dmy", "mdy"),
            HeaderLine = (int?)mistakes.Whole(set["headerLine"], "'headerLine'", 1, 1000),
            Types = (mistakes.Map(set["types"], "'types'")?.Entries ?? []).ToDictionary(
                entry => entry.Key.Text,
                entry => mistakes.OneOf(entry.Value, "type", ColumnType.TypeNames) ?? "string"),
        };
        var spec = new DataSetSpec(name) { File = mistakes.Text(set["file"], "'file'"), Import = options };
        try
        {
            var data = spec.File is { } file
                ? ImportedData.Read(Path.Combine(folder is "" ? "." : folder, file), options, name, notice, token)
                : null;
            return new DataSet(spec, data);
        }
        catch (InputException error)
        {
            mistakes.Add(set["file"]!, error.Message);
            return new DataSet(spec, null);
        }
    }

    private System.Text.Encoding? Encoding(string name, YamlValue? at) => TextFile.FindEncoding(name)
        ?? mistakes.Wrong<System.Text.Encoding>(
            at, $"Unknown encoding '{name}'. Try one such as windows-1252 or shift_jis.");

    private char? Delimiter(string? text, YamlValue? at)
    {
        switch (text)
        {
            case "tab" or "\t":
                return '\t';
            case [>= ' ' and <= '~' and not '"']:
                return text[0];
            default:
                mistakes.AddIfPresent(at, "'delimiter' must be one character, or the word tab.");
                return null;
        }
    }
}
