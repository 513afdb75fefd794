namespace SchemaBench.Inputs;

/// <summary>Reads a study file into records, and imports the data files that it names.</summary>
internal static class StudyReader
{
    public const int CurrentFormat = 1;

    /// <param name="path">The file.</param>
    /// <param name="notice">Told of what had to be guessed about it or its data files.</param>
    /// <param name="token">Stops a long import.</param>
    /// <exception cref="InputException">It lists all the file's mistakes, each with its place.</exception>
    public static (StudySpec Spec, Dictionary<string, ImportedData> Imports) Read(
        string path, Action<string> notice, CancellationToken token)
    {
        var mistakes = new Mistakes(path);
        var text = TextFile.ReadAll(path, YamlReader.MostMegabytes, notice);
        var parsed = YamlReader.Parse(text, mistakes);
        var format = mistakes.Whole((parsed as YamlMap)?["formatVersion"], "'formatVersion'", 1, int.MaxValue);
        if (format > CurrentFormat)
        {
            throw new InputException($"{path} has format {format}, from a newer SchemaBench. Upgrade to open it.");
        }

        var root = mistakes.Map(
            parsed, "A study", "$schema", "formatVersion", "name", "description", "now", "data", "operations",
            "designs");
        var now = root?["now"] is { } time ? YamlLiterals.Instant(time) : null;
        mistakes.AddIfPresent(now is null ? root?["now"] : null, "'now' must be a time, such as 2026-01-01T09:00:00Z.");
        YamlMap? Section(string key) =>
            mistakes.Required(root, key, "A study") is YamlMap { Entries.Count: 0 } empty
                ? mistakes.Wrong<YamlMap>(empty, $"'{key}' is empty.")
                : mistakes.Map(root?[key], $"'{key}'");

        var generators = new GeneratorReader(mistakes);
        var folder = Path.GetDirectoryName(path) ?? "";
        var data = new DataReader(mistakes, generators, folder, notice, token).Read(Section("data"));
        var declared = Section("operations");
        var operations = new OperationReader(mistakes, generators).Read(declared);
        var designs = new DesignReader(mistakes, data, operations, now, notice).Read(Section("designs"), declared);
        References.Check(generators.References, data, mistakes);
        var name = mistakes.Scalar(root?["name"], "'name'") is { } given
            ? NameRules.Name(given, mistakes)
            : Path.GetFileNameWithoutExtension(path);
        var description = mistakes.Text(root?["description"], "'description'")
            ?? $"The study in {Path.GetFileName(path)}.";
        mistakes.ThrowIfAny();
        return (
            new StudySpec(name, description, data.ConvertAll(set => set.Spec), operations, designs) { Now = now },
            data.Where(set => set.Imported is not null).ToDictionary(set => set.Name, set => set.Imported!));
    }
}
