namespace SchemaBench.Inputs;

/// <summary>Reads a study file's <c>operations</c>.</summary>
internal sealed class OperationReader(Mistakes mistakes, GeneratorReader generators)
{
    public List<OperationSpec> Read(YamlMap? operations) =>
        [.. (operations?.Entries ?? []).Select(entry => Read(NameRules.Name(entry.Key, mistakes), entry.Value))];

    private OperationSpec Read(string name, YamlValue node)
    {
        var what = $"The operation '{name}'";
        var map = node is YamlScalar { IsNull: true }
            ? null
            : mistakes.Map(node, what, "description", "parameters", "ordered", "ignore", "requests");
        var ignore = mistakes.List(map?["ignore"], "'ignore'").Select(item => mistakes.Text(item, "A field to ignore"));
        return new OperationSpec(
            name,
            mistakes.Text(map?["description"], "'description'") ?? "",
            mistakes.Flag(map?["ordered"], "'ordered'") ?? false,
            [.. ignore.OfType<string>()],
            (int?)mistakes.Whole(map?["requests"], "'requests'", 1, 100_000),
            generators.ReadFields(map?["parameters"], null));
    }
}
