using MongoDB.Bson;
using SchemaBench.Queries;
using YamlDotNet.RepresentationModel;
using static SchemaBench.Inputs.YamlText;

namespace SchemaBench.Inputs;

/// <summary>Writes a study as tidy YAML that reads back as the same study. Comments and anchors aren't kept.</summary>
internal static class StudyWriter
{
    public static string Write(StudySpec study) => YamlText.Write(Block(
        ("formatVersion", Number(StudyReader.CurrentFormat)),
        ("name", Text(study.Name)),
        ("description", Text(study.Description)),
        ("now", study.Now is { } now ? Instant(now) : null),
        ("data", ByName(study.Data, set => set.Name, DataSet)),
        ("operations", ByName(study.Operations, operation => operation.Name, Operation)),
        ("designs", ByName(study.Designs, design => design.Name, Design))));

    private static YamlMappingNode DataSet(DataSetSpec set) => set.File is null
        ? Block(("count", Number(set.Count)), ("fields", GeneratorWriter.Fields(set.Fields) ?? Line()))
        : Block(
            ("file", Text(set.File)),
            ("collection", Optional(set.Import.Collection)),
            ("encoding", Optional(set.Import.Encoding?.WebName)),
            ("delimiter", Optional(set.Import.Delimiter?.ToString())),
            ("decimal", Optional(set.Import.Decimal)),
            ("dates", Optional(set.Import.Dates)),
            ("headerLine", set.Import.HeaderLine is { } line ? Number(line) : null),
            ("types", set.Import.Types.Count > 0 ? ByName(set.Import.Types, t => t.Key, t => Text(t.Value)) : null));

    private static YamlMappingNode Operation(OperationSpec operation) => Block(
        ("description", Optional(operation.Description)),
        ("parameters", operation.Examples.Count > 0 ? null : GeneratorWriter.Fields(operation.Parameters)),
        ("examples", operation.Examples.Count > 0 ? new YamlSequenceNode(operation.Examples.Select(Literal)) : null),
        ("perDay", operation.PerDay is { } perDay ? Number(perDay) : null),
        ("ordered", operation.Ordered ? Literal(true) : null),
        ("ignore", operation.Ignore.Count > 0 ? List(operation.Ignore.Select(Text)) : null),
        ("sets", operation.Sets.Count > 0 ? List(operation.Sets.Select(Text)) : null),
        ("requests", operation.Requests is { } requests ? Number(requests) : null));

    private static YamlMappingNode Design(DesignSpec design) => Block(
        ("description", Optional(design.Description)),
        ("collections", ByName(design.Collections, collection => collection.Name, Collection)),
        ("operations", ByName(design.Operations, each => each.Key, each => Code($"{each.Value}"))));

    private static YamlMappingNode Collection(CollectionSpec collection) => Block(
        ("from", Optional(collection.From)),
        ("pipeline", collection.Pipeline is { } pipeline ? Code($"{pipeline}") : null),
        ("indexes", collection.Indexes.Count > 0 ? new YamlSequenceNode(collection.Indexes.Select(Index)) : null),
        ("options", collection.Options.ElementCount > 0 ? Code(ShellWriter.Source(collection.Options)) : null),
        ("shardKey", collection.ShardKey is { } key ? Text(ShellWriter.Source(key)) : null));

    private static YamlScalarNode Index(BsonDocument index)
    {
        var key = index["key"].AsBsonDocument;
        var options = new BsonDocument(index.Except(IndexReader.Plain(key)));
        return Text(ShellWriter.Source(key) + (options.ElementCount > 0 ? $", {ShellWriter.Source(options)}" : ""));
    }

    private static YamlMappingNode ByName<T>(IEnumerable<T> items, Func<T, string> name, Func<T, YamlNode?> write) =>
        Block(items.Select(item => (name(item), write(item))));

    private static YamlScalarNode? Optional(string? text) => string.IsNullOrEmpty(text) ? null : Text(text);
}
