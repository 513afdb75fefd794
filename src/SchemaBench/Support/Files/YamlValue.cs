namespace SchemaBench;

/// <summary>A value in a YAML or JSON file, with the line and column where it starts, from 1.</summary>
internal abstract record YamlValue(int Line, int Column);

/// <summary>With <paramref name="IsPlain"/> it had no quotes, so it may be a number, a flag or null.</summary>
internal sealed record YamlScalar(int Line, int Column, string Text, bool IsPlain) : YamlValue(Line, Column)
{
    /// <summary>Where <see cref="Text"/> itself starts, past a quote or a block's header.</summary>
    public (int Line, int Column) TextStart { get; init; } = (Line, Column);

    public bool IsNull => IsPlain && Text is "" or "~" or "null" or "Null" or "NULL";
}

internal sealed record YamlList(int Line, int Column, IReadOnlyList<YamlValue> Items) : YamlValue(Line, Column);

internal sealed record YamlMap(int Line, int Column, IReadOnlyList<(YamlScalar Key, YamlValue Value)> Entries)
    : YamlValue(Line, Column)
{
    public IEnumerable<string> Keys => Entries.Select(entry => entry.Key.Text);

    public YamlValue? this[string key] => Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;
}
