using SchemaBench.Files;
using SchemaBench.StudyFiles;

namespace SchemaBench;

/// <summary>Reads a study from a YAML or JSON file.</summary>
public static class StudyFile
{
    internal const int CurrentFormat = 1;

    /// <exception cref="InputException">
    /// The file has mistakes. The message lists them all, each with its place.
    /// </exception>
    public static Study Load(string path) => Load(path, _ => { }, CancellationToken.None);

    /// <param name="path">The file.</param>
    /// <param name="notice">Told of what had to be guessed about it or its data files.</param>
    /// <param name="token">Stops a long import.</param>
    internal static Study Load(string path, Action<string> notice, CancellationToken token)
    {
        var mistakes = new Mistakes(path);
        var text = TextFile.ReadAll(path, NodeParser.MostMegabytes, notice);
        var parsed = NodeParser.Parse(text, mistakes);
        var format = mistakes.Whole((parsed as MapNode)?["formatVersion"], "'formatVersion'", 1, int.MaxValue);
        if (format > CurrentFormat)
        {
            throw new InputException($"{path} has format {format}, from a newer SchemaBench. Upgrade to open it.");
        }

        var root = mistakes.Map(
            parsed, "A study", "$schema", "formatVersion", "name", "description", "data", "operations", "designs");
        MapNode? Section(string key) =>
            mistakes.Required(root, key, "A study") is MapNode { Entries.Count: 0 } empty
                ? mistakes.Wrong<MapNode>(empty, $"'{key}' is empty.")
                : mistakes.Map(root?[key], $"'{key}'");

        var generators = new GeneratorReader(mistakes);
        var folder = Path.GetDirectoryName(path) ?? "";
        var data = new DataReader(mistakes, generators, folder, notice, token).Read(Section("data"));
        var operations = OperationSpec.ReadAll(Section("operations"), generators, mistakes);
        var designs = new DesignReader(mistakes, data, operations).Read(Section("designs"));
        References.Check(generators.References, data, mistakes);
        var name = mistakes.Scalar(root?["name"], "'name'") is { } given
            ? NameRules.Name(given, mistakes)
            : Path.GetFileNameWithoutExtension(path);
        var description = mistakes.Text(root?["description"], "'description'")
            ?? $"The study in {Path.GetFileName(path)}.";
        mistakes.ThrowIfAny();
        var version = Digest.Of([text, .. data.Select(set => set.Imported?.Version ?? "")]);
        return new FileStudy(name, description, data, operations, designs, version);
    }
}
