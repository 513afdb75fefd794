namespace SchemaBench.Workflows;

/// <summary>Writes the starter study, with the JSON Schema that lets an editor check it.</summary>
internal static class StarterStudy
{
    public const string SchemaName = "study.schema.json";

    /// <summary>Nothing is overwritten: the study must be new, and a schema that is there already is left.</summary>
    public static void Write(string path) => Write(path, Resource("starter.yaml"));

    /// <summary>The same for any study's text.</summary>
    public static void Write(string path, string text)
    {
        RefuseBadName(path);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        Create(path, text);
        if (!Path.Exists(Path.Combine(folder, SchemaName)))
        {
            Create(Path.Combine(folder, SchemaName), Resource(SchemaName));
        }
    }

    public static void RefuseBadName(string path)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists already. Name a new file.");
        }

        if (Path.GetExtension(path) is not (".yaml" or ".yml"))
        {
            throw new InputException($"The starter is YAML, so name it such as {Path.ChangeExtension(path, "yaml")}.");
        }
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(StarterStudy).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static void Create(string path, string text)
    {
        using var file = new StreamWriter(new FileStream(path, FileMode.CreateNew));
        file.Write(text);
    }
}
