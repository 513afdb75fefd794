using MongoDB.Bson;

namespace SchemaBench.Inputs;

/// <summary>
/// Aims a read at what writes touched. Random requests would seldom meet a stale copy, so this follows the refs:
/// from the values written, to the records that hold them, to the values that the read is asked by.
/// </summary>
internal static class RelatedRequests
{
    private const int MostRecordsSearched = 200_000;

    public static IEnumerable<BsonDocument> Of(
        FileData data,
        OperationSpec read,
        IReadOnlyList<BsonDocument> typical,
        OperationSpec write,
        IReadOnlyList<BsonDocument> written)
    {
        var origins = new Origins(data);
        var touched = Refs(write)
            .GroupBy(parameter => origins.Of(parameter.Target), parameter => parameter.Name)
            .ToDictionary(names => names.Key, names => ValuesOf(written, names));

        // First the written values themselves, for parameters of the same name or origin.
        var direct = written.Select((request, i) => Replace(
            typical[i % typical.Count],
            read.Parameters.Select(parameter => (
                parameter.Key,
                request.GetValue(parameter.Key, null) ?? OfSameOrigin(parameter.Value, write, request, origins)))));

        var related = data.Sets
            .SelectMany(set => AskedBy(read, set, data, touched, origins))
            .Select(values => Replace(typical[0], values));
        return direct.Concat(related.Distinct().Take(Math.Max(100, written.Count)));
    }

    /// <summary>The parameters that are refs.</summary>
    private static IEnumerable<(string Name, FieldPath Target)> Refs(OperationSpec operation) => operation.Parameters
        .Where(parameter => parameter.Value.Innermost is RefSpec)
        .Select(parameter => (parameter.Key, ((RefSpec)parameter.Value.Innermost).Target));

    private static HashSet<BsonValue> ValuesOf(IEnumerable<BsonDocument> requests, IEnumerable<string> names) =>
        [.. requests.SelectMany(request => names.SelectMany(name => FieldPath.Values(request[name], default)))];

    private static BsonValue? OfSameOrigin(
        GeneratorSpec parameter, OperationSpec write, BsonDocument request, Origins origins) => Refs(write)
        .Where(other => parameter.Innermost is RefSpec(var own, _) && origins.Of(own) == origins.Of(other.Target))
        .Select(other => request[other.Name])
        .FirstOrDefault();

    /// <summary>For each record of a set that holds a touched value, the values that a read would ask it by.</summary>
    private static IEnumerable<IEnumerable<(string Name, BsonValue? Value)>> AskedBy(
        OperationSpec read,
        DataSet set,
        FileData data,
        Dictionary<FieldPath, HashSet<BsonValue>> touched,
        Origins origins)
    {
        var marked = touched
            .SelectMany(entry => origins.Columns(set, entry.Key).Select(column => (column.Steps, entry.Value)))
            .ToList();
        var asked = (
            from parameter in Refs(read)
            from column in origins.Columns(set, origins.Of(parameter.Target)).Take(1)
            select (parameter.Name, column.Steps)).ToList();
        if (marked.Count == 0 || asked.Count == 0)
        {
            yield break;
        }

        foreach (var record in data.Records(set.Name).Take(MostRecordsSearched))
        {
            if (marked.Exists(mark => FieldPath.Values(record, mark.Steps).Any(mark.Value.Contains)))
            {
                yield return asked.Select(ask => (ask.Name, FieldPath.Values(record, ask.Steps).FirstOrDefault()));
            }
        }
    }

    /// <summary>A parameter that is a list keeps that form.</summary>
    private static BsonDocument Replace(BsonDocument request, IEnumerable<(string Name, BsonValue? Value)> values)
    {
        var changed = new BsonDocument(request.Elements);
        foreach (var (name, value) in values)
        {
            if (value is null)
            {
                continue;
            }

            if (request[name].IsBsonArray == value.IsBsonArray)
            {
                changed.Set(name, value);
            }
            else if (request[name].IsBsonArray)
            {
                changed.Set(name, new BsonArray { value });
            }
        }

        return changed;
    }

    /// <summary>Follows refs to the field where their values are first made.</summary>
    private sealed class Origins(FileData data)
    {
        private readonly Dictionary<FieldPath, FieldPath> targets = data
            .Sets.SelectMany(set => Links(set.Name, "", set.Fields))
            .ToDictionary();

        public FieldPath Of(FieldPath path) => targets.TryGetValue(path, out var target) ? Of(target) : path;

        /// <summary>The fields of a set that hold values of an origin.</summary>
        public IEnumerable<FieldPath> Columns(DataSet set, FieldPath origin) =>
            targets.Keys.Where(path => Of(path) == origin).Prepend(origin).Where(path => path.Set == set.Name);

        private static IEnumerable<(FieldPath, FieldPath)> Links(
            string set,
            string prefix,
            IReadOnlyDictionary<string, GeneratorSpec>? fields) =>
            fields?.SelectMany(field =>
                field.Value.Innermost is RefSpec(var target, _)
                    ? [(new FieldPath(set, prefix + field.Key), target)]
                    : Links(set, $"{prefix}{field.Key}.", (field.Value.Innermost as ObjectSpec)?.Fields))
            ?? [];
    }
}
