namespace SchemaBench.Workflows;

/// <summary>Writes the starter study, with the JSON Schema that lets an editor check it.</summary>
internal static class StarterStudy
{
    public const string SchemaName = "study.schema.json";

    /// <summary>Nothing is overwritten: the study must be new, and a schema that is there already is left.</summary>
    public static void Write(string path)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists already. Name a new file.");
        }

        if (Path.GetExtension(path) is not (".yaml" or ".yml"))
        {
            throw new InputException($"The starter is YAML, so name it such as {Path.ChangeExtension(path, "yaml")}.");
        }

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        Copy("starter.yaml", path);
        if (!Path.Exists(Path.Combine(folder, SchemaName)))
        {
            Copy(SchemaName, Path.Combine(folder, SchemaName));
        }
    }

    private static void Copy(string resource, string path)
    {
        using var content = typeof(StarterStudy).Assembly.GetManifestResourceStream(resource)!;
        using var file = new FileStream(path, FileMode.CreateNew);
        content.CopyTo(file);
    }
}
