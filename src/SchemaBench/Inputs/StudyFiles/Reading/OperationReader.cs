using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>Reads a study file's <c>operations</c>.</summary>
internal sealed class OperationReader(Mistakes mistakes, GeneratorReader generators)
{
    public List<OperationSpec> Read(YamlMap? operations) =>
        [.. (operations?.Entries ?? []).Select(entry => Read(NameRules.Name(entry.Key, mistakes), entry.Value))];

    private OperationSpec Read(string name, YamlValue node)
    {
        var what = $"The operation '{name}'";
        string[] keys = ["description", "parameters", "examples", "perDay", "ordered", "ignore", "sets", "requests"];
        var map = node is YamlScalar { IsNull: true } ? null : mistakes.Map(node, what, keys);
        var examples = Examples(map);
        var ignore = mistakes.List(map?["ignore"], "'ignore'").Select(item => mistakes.Text(item, "A field to ignore"));
        return new OperationSpec(
            name,
            mistakes.Text(map?["description"], "'description'") ?? "",
            mistakes.Flag(map?["ordered"], "'ordered'") ?? false,
            [.. ignore.OfType<string>()],
            (int?)mistakes.Whole(map?["requests"], "'requests'", 1, 100_000),
            examples is [var first, ..]
                ? first.Names.ToDictionary(parameter => parameter, parameter => AnyOf(examples, parameter))
                : generators.ReadFields(map?["parameters"], null))
        {
            Examples = examples,
            Sets = [.. mistakes.List(map?["sets"], "'sets'").Select(SetPath).OfType<string>()],
            PerDay = mistakes.Number(map?["perDay"], "'perDay'", min: 0),
        };
    }

    private string? SetPath(YamlValue node)
    {
        var path = mistakes.Text(node, "A path in 'sets'");
        if (path?.Split('.').Any(step => step is "" or ['$', ..] || step.Contains('[')) == true)
        {
            mistakes.Add(node, $"'{path}' in 'sets' must be the dotted path of an array in a row, such as items.tags.");
        }

        return path;
    }

    private static GeneratorSpec AnyOf(List<BsonDocument> examples, string parameter) =>
        new OneOfSpec([.. examples.Select(example => example.GetValue(parameter, BsonNull.Value))], null);

    private List<BsonDocument> Examples(YamlMap? operation)
    {
        if (operation?["examples"] is { } given
            && (operation["parameters"] is not null || given is YamlList { Items: [] }))
        {
            mistakes.Add(given, "'examples' lists one or more whole requests, in place of 'parameters'.");
        }

        var examples = new List<BsonDocument>();
        foreach (var node in mistakes.List(operation?["examples"], "'examples'"))
        {
            if (mistakes.Map(node, "An example") is not { } map)
            {
                continue;
            }

            examples.Add(new(map.Entries.Select(each => new BsonElement(
                each.Key.Text, YamlLiterals.Read(each.Value, mistakes)))));
            if (!examples[0].Names.ToHashSet().SetEquals(map.Keys))
            {
                mistakes.Add(node, $"An example needs the first's names: {string.Join(", ", examples[0].Names)}.");
            }
        }

        return examples;
    }
}
