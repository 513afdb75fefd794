using SchemaBench.Files;

namespace SchemaBench.StudyFiles;

/// <summary>An entry of a study file's <c>operations</c>.</summary>
internal sealed record OperationSpec(
    ScalarNode Key,
    string Description,
    bool Ordered,
    List<string[]> Ignore,
    int? Requests,
    Dictionary<string, Generator> Parameters)
{
    public string Name => Key.Text;

    public static List<OperationSpec> ReadAll(MapNode? operations, GeneratorReader generators, Mistakes mistakes) =>
        [.. (operations?.Entries ?? []).Select(entry => Read(entry.Key, entry.Value, generators, mistakes))];

    private static OperationSpec Read(ScalarNode key, Node node, GeneratorReader generators, Mistakes mistakes)
    {
        var what = $"The operation '{NameRules.Name(key, mistakes)}'";
        var map = node is ScalarNode { IsNull: true }
            ? null
            : mistakes.Map(node, what, "description", "parameters", "ordered", "ignore", "requests");
        var description = mistakes.Text(map?["description"], "'description'") ?? "";
        var ordered = mistakes.Flag(map?["ordered"], "'ordered'") ?? false;
        var ignore = mistakes.List(map?["ignore"], "'ignore'")
            .Select(item => mistakes.Text(item, "A field to ignore")?.Split('.') ?? [])
            .ToList();
        var requests = (int?)mistakes.Whole(map?["requests"], "'requests'", 1, 100_000);
        var parameters = generators.ReadFields(map?["parameters"], null);
        return new OperationSpec(key, description, ordered, ignore, requests, parameters);
    }
}
