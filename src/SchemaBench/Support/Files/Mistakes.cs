using System.Globalization;

namespace SchemaBench;

/// <summary>
/// Collects a file's mistakes so that all are shown at once. Its readers return null where they note one.
/// </summary>
internal sealed class Mistakes(string path)
{
    private const int MostShown = 50;
    private readonly List<(int Line, int Column, string Message)> found = [];

    public string Path => path;

    public void Add(YamlValue at, string message) => Add(at.Line, at.Column, message);

    public void Add(int line, int column, string message) => found.Add((line, column, message));

    /// <summary>Notes a mistake as a sentence, unless the node is absent.</summary>
    public void AddIfPresent(YamlValue? node, string message)
    {
        if (node is not null)
        {
            Add(node, char.ToUpperInvariant(message[0]) + message[1..]);
        }
    }

    /// <summary>For a mistake after which nothing more can be read.</summary>
    public InputException Fatal(int line, int column, string message)
    {
        Add(line, column, message);
        return All();
    }

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw All();
        }
    }

    /// <summary>A mapping. Keys that aren't among <paramref name="keys"/>, if any are given, are mistakes.</summary>
    public YamlMap? Map(YamlValue? node, string what, params string[] keys)
    {
        if (node is not YamlMap map)
        {
            return Wrong<YamlMap>(node, $"{what} must be a mapping of names to values.");
        }

        foreach (var (key, _) in map.Entries.Where(entry => keys.Length > 0 && !keys.Contains(entry.Key.Text)))
        {
            Add(key, Names.Unknown("key", key.Text, keys));
        }

        return map;
    }

    public YamlValue? Required(YamlMap? map, string key, string what)
    {
        var value = map?[key];
        if (map is not null && value is null && !map.Entries.Any(entry => IsNotedAsMisspelling(entry.Key, key)))
        {
            AddIfPresent(map, $"{what} needs '{key}'.");
        }

        return value;
    }

    public IReadOnlyList<YamlValue> List(YamlValue? node, string what) =>
        (node as YamlList ?? Wrong<YamlList>(node, $"{what} must be a list, such as [a, b]."))?.Items ?? [];

    public YamlScalar? Scalar(YamlValue? node, string what) =>
        node is YamlScalar { IsNull: false } scalar ? scalar : Wrong<YamlScalar>(node, $"{what} must be text.");

    public string? Text(YamlValue? node, string what) => Scalar(node, what)?.Text;

    public string? OneOf(YamlValue? node, string what, params IEnumerable<string> known)
    {
        var text = Text(node, what);
        return text is null || known.Contains(text) ? text : Wrong<string>(node, Names.Unknown(what, text, known));
    }

    public bool? Flag(YamlValue? node, string what)
    {
        var text = (node as YamlScalar)?.Text.ToLowerInvariant();
        if (text is "true" or "yes" or "false" or "no")
        {
            return text is "true" or "yes";
        }

        AddIfPresent(node, $"{what} must be true or false.");
        return null;
    }

    public long? Whole(YamlValue? node, string what, long min, long max)
    {
        var text = (node as YamlScalar)?.Text.Replace("_", "");
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var n)
            && n >= min && n <= max)
        {
            return n;
        }

        AddIfPresent(node, FormattableString.Invariant($"{what} must be a whole number from {min} to {max}."));
        return null;
    }

    public double? Number(YamlValue? node, string what, double min = -1e15, double max = 1e15)
    {
        var text = (node as YamlScalar)?.Text;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var n) && n >= min && n <= max)
        {
            return n;
        }

        AddIfPresent(node, FormattableString.Invariant($"{what} must be a number from {min:G3} to {max:G3}."));
        return null;
    }

    /// <summary><see cref="AddIfPresent"/>, for a reader that then returns null.</summary>
    public T? Wrong<T>(YamlValue? node, string message)
        where T : class
    {
        AddIfPresent(node, message);
        return null;
    }

    private bool IsNotedAsMisspelling(YamlValue written, string key) => found.Exists(mistake =>
        (mistake.Line, mistake.Column) == (written.Line, written.Column)
        && mistake.Message.Contains($"Did you mean '{key}'", StringComparison.Ordinal));

    private InputException All()
    {
        var lines = found
            .Distinct()
            .OrderBy(m => (m.Line, m.Column))
            .Select(m => $"{path}:{m.Line}:{m.Column}: {m.Message}")
            .ToList();
        var rest = lines.Count > MostShown ? $"\n…and {lines.Count - MostShown} more." : "";
        return new InputException(string.Join('\n', lines.Take(MostShown)) + rest);
    }
}
