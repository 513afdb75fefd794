using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Inputs;

/// <summary>A design of a study file.</summary>
internal sealed class FileDesign : Design<FileData>
{
    public FileDesign(DesignSpec spec, IReadOnlyList<OperationSpec> operations, Design staging)
        : base(spec.Name, spec.Description)
    {
        Staging = spec.Collections.Any(collection => collection.Pipeline is not null) ? staging : null;
        Collections.AddRange(
            spec.Collections.Select(collection => new CollectionPlan(
                collection.Name,
                (source, staged) => Documents(collection, (FileData)source, staged),
                collection.Indexes,
                collection.Options,
                collection.ShardKey)
            {
                // What a pipeline makes may be next to nothing.
                EstimateBytes = source =>
                    collection is { From: { } set, Pipeline: null } ? ((FileData)source).EstimateBytes(set) : 0,
            }));
        foreach (var operation in operations.Where(operation => spec.Operations.ContainsKey(operation.Name)))
        {
            var runner = new StatementRunner(operation.Name, spec.Operations[operation.Name]);
            BsonValue WithoutIgnored(BsonValue answer) =>
                operation.Ignore.Aggregate(answer, (rest, path) => Without(rest, path.Split('.')));

            Handlers[operation.Name] = new Handler(
                (database, request) => runner.RunAsync(database, (FileRequest)request),
                Answer: task => WithoutIgnored(((Task<BsonValue>)task).Result))
            {
                Query = request => new(runner.LastCommand((FileRequest)request), WithoutIgnored),
            };
        }
    }

    private static DocumentStream Documents(CollectionSpec collection, FileData data, IMongoDatabase? staged) =>
        collection switch
        {
            { From: null } => DocumentStream.Of<BsonDocument>([]),
            { Pipeline: null } => data.Stream(collection.From),
            _ => DocumentStream.Of(
                staged!
                    .GetCollection<RawBsonDocument>(collection.From)
                    .Aggregate<RawBsonDocument>(collection.Pipeline.ToDocuments(), new() { AllowDiskUse = true })
                    .ToEnumerable()),
        };

    private static BsonValue Without(BsonValue value, ReadOnlySpan<string> path)
    {
        if (value is BsonArray rows)
        {
            foreach (var row in rows)
            {
                Without(row, path);
            }
        }
        else if (value is BsonDocument document && path.Length == 1)
        {
            document.Remove(path[0]);
        }
        else if (value is BsonDocument parent && parent.TryGetValue(path[0], out var child))
        {
            Without(child, path[1..]);
        }

        return value;
    }
}
