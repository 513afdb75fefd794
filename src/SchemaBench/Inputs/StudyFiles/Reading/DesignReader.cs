using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Inputs;

/// <summary>Reads a study file's <c>designs</c>.</summary>
/// <param name="mistakes">Gets what is wrong.</param>
/// <param name="data">The study's data sets.</param>
/// <param name="operations">The study's operations.</param>
/// <param name="now">The study's <c>now</c>, if it has one.</param>
/// <param name="notice">Told of what was dropped from pasted code, or assumed for it.</param>
internal sealed class DesignReader(
    Mistakes mistakes, List<DataSet> data, List<OperationSpec> operations, long? now, Action<string> notice)
{
    private static readonly OperationCode Unread = new([]);

    public List<DesignSpec> Read(YamlMap? designs, YamlMap? declared)
    {
        if (designs is null)
        {
            return [];
        }

        var specs = designs.Entries.Select(entry => Read(NameRules.Name(entry.Key, mistakes), entry.Value)).ToList();
        foreach (var (operation, _) in declared?.Entries ?? [])
        {
            CheckVersions(operation, specs);
        }

        return specs;
    }

    private void CheckVersions(YamlScalar operation, List<DesignSpec> designs)
    {
        var name = operation.Text;
        var versions = designs
            .Where(design => design.Operations.ContainsKey(name))
            .Select(design => design.Operations[name])
            .ToList();
        if (versions.Count == 0)
        {
            mistakes.Add(operation, $"No design does '{name}'. Add it to a design's operations, or remove it.");
        }

        if (versions.Where(code => code != Unread).DistinctBy(code => code.Writes).Count() > 1)
        {
            mistakes.Add(operation, $"'{name}' writes in some designs and only reads in others.");
        }
    }

    private DesignSpec Read(string name, YamlValue node)
    {
        var what = $"The design '{name}'";
        var design = mistakes.Map(node, what, "description", "collections", "operations");
        var collections = (mistakes.Map(mistakes.Required(design, "collections", what), "'collections'")?.Entries ?? [])
            .Select(entry => ReadCollection(NameRules.CollectionName(entry.Key, mistakes), entry.Value))
            .ToList();
        var collectionNames = collections.ConvertAll(collection => collection.Name);
        var written = mistakes.Map(mistakes.Required(design, "operations", what), "'operations'");
        var statements = new Dictionary<string, OperationCode>();
        foreach (var (key, text) in written?.Entries ?? [])
        {
            if (mistakes.OneOf(key, "operation", operations.Select(operation => operation.Name)) is { } known)
            {
                var parameters = operations.Single(operation => operation.Name == known).Parameters.Keys;
                statements[known] = Shell(text, "An operation", (code, note) =>
                    Reader(text).ReadOperation(code, new(collectionNames, [.. parameters], note))) ?? Unread;
                if (now is null && statements[known].Script is { ReadsClock: true })
                {
                    notice($"{mistakes.Path}:{text.Line}: The script's clock stands at 2026-01-01. Set it with 'now'.");
                }
            }
        }

        var description = mistakes.Text(design?["description"], "'description'") ?? "";
        return new DesignSpec(name, description, collections, statements);
    }

    private CollectionSpec ReadCollection(string name, YamlValue node)
    {
        var map = mistakes.Map(node, $"The collection '{name}'", "from", "pipeline", "indexes", "options", "shardKey");
        var from = map?["pipeline"] is null
            ? map?["from"]
            : mistakes.Required(map, "from", "A collection with a pipeline");
        var options = Value<BsonDocument>(map?["options"], "'options'", "a document") ?? [];
        if (options.Names.FirstOrDefault(key => key is "create" or "viewOn" or "pipeline" or ['$', ..]) is { } refused)
        {
            mistakes.Add(map!["options"]!, $"'{refused}' is not an option that a study's collection can have.");
        }

        var stages = Value<BsonArray>(map?["pipeline"], "'pipeline'", "an array of stages", (node, code) =>
            Reader(node).ReadPipeline(code, (from as YamlScalar)?.Text ?? "", now ?? StudySpec.UsualNow));
        var pipeline = stages is null ? null : new Pipeline(stages);
        var sets = data.ConvertAll(set => set.Name);
        foreach (var (problem, _) in PipelineGuard.Problems(new(stages ?? []), "data set", sets, mayWrite: false))
        {
            mistakes.Add(map!["pipeline"]!, problem);
        }

        var indexes = mistakes.List(map?["indexes"], "'indexes'").Select(index => ReadIndex(index, name));
        return new CollectionSpec(
            name,
            mistakes.OneOf(from, "data set", sets),
            pipeline,
            [.. indexes.OfType<BsonDocument>()],
            options,
            Value<BsonDocument>(map?["shardKey"], "'shardKey'", "a document"));
    }

    private BsonDocument? ReadIndex(YamlValue node, string collection)
    {
        if (node is not YamlMap)
        {
            return Shell(node, "An index", (code, _) => Reader(node).ReadIndex(code, collection));
        }

        if (Value<BsonDocument>(node, "An index", "a key") is not { } fields)
        {
            return null;
        }

        var isKeyAlone = fields.ElementCount > 0
            && fields.Values.All(direction => direction.IsNumeric || direction.IsString)
            && !fields.Contains("unique");
        return isKeyAlone
            ? IndexReader.Plain(fields)
            : mistakes.Wrong<BsonDocument>(
                node, "Put an index with options in quotes: \"{ a: 1 }, { unique: true }\".");
    }

    /// <summary>Written either in shell syntax as text, or as YAML.</summary>
    private T? Value<T>(
        YamlValue? node, string what, string expected, Func<YamlValue, string, BsonValue>? read = null)
        where T : BsonValue
    {
        var value = node switch
        {
            null => null,
            YamlScalar => Shell(node, what, (code, _) => read?.Invoke(node, code) ?? ShellReader.ReadValue(code)),
            _ => YamlLiterals.Read(node, mistakes),
        };
        if (value is not (null or T))
        {
            mistakes.AddIfPresent(node, $"{what} must be {expected}.");
        }

        return value as T;
    }

    private ScriptReader Reader(YamlValue node)
    {
        var start = ((YamlScalar)node).TextStart.Line;
        return new(new(mistakes.Path, start), (line, text) => notice($"{mistakes.Path}:{start + line - 1}: {text}"));
    }

    /// <summary>Reads shell syntax, and notes its mistakes at their place in the file.</summary>
    private T? Shell<T>(YamlValue node, string what, Func<string, Action<ShellSyntaxException>, T> read)
        where T : class
    {
        if (mistakes.Scalar(node, what) is not { } scalar)
        {
            return null;
        }

        var (line, column) = scalar.TextStart;
        void Note(ShellSyntaxException error) =>
            mistakes.Add(line + error.Line - 1, column + error.Column - 1, error.Message);

        try
        {
            return read(scalar.Text.TrimEnd(), Note);
        }
        catch (ShellSyntaxException error)
        {
            Note(error);
            return null;
        }
    }
}
