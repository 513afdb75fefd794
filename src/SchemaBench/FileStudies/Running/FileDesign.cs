using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>A design of a study file.</summary>
internal sealed class FileDesign : Design<FileData>
{
    public FileDesign(DesignSpec spec, StudySpec study, Design staging)
        : base(spec.Name, spec.Description)
    {
        (Spec, File) = (spec, study);
        Staging = spec.Collections.Any(collection => collection.Pipeline is not null) ? staging : null;
        UsesTransactions = spec.Operations.Values.Any(code => code.Script is { NeedsReplicaSet: true });
        Collections.AddRange(
            spec.Collections.Select(collection => new CollectionPlan(
                collection.Name,
                (source, staged) => Documents(collection, (FileData)source, staged),
                collection.Indexes,
                collection.Options,
                collection.ShardKey)
            {
                From = collection.From,
                Pipeline = collection.Pipeline,
                IsScratch = collection.From is null && !MayBeRead(collection.Name, spec),

                // What a pipeline makes may be next to nothing.
                EstimateBytes = source =>
                    collection is { From: { } set, Pipeline: null } ? ((FileData)source).EstimateBytes(set) : 0,
            }));
        foreach (var operation in study.Operations.Where(operation => spec.Operations.ContainsKey(operation.Name)))
        {
            Handlers[operation.Name] = Handle(operation, spec, study);
        }
    }

    public override bool UsesTransactions { get; }

    private static bool MayBeRead(string collection, DesignSpec design) => design.Operations.Values
        .Where(code => !code.Writes)
        .Select(code => code.ToString())
        .Concat(design.Collections.Select(view => view.Options.ToString()))
        .Any(text => text.Contains(collection, StringComparison.Ordinal));

    private static Handler Handle(OperationSpec operation, DesignSpec design, StudySpec study)
    {
        var sets = OpenOrder.ArrayOf(study.IsWrite(operation) ? OpenOrder.None : DesignSets.InRowsOf(operation, study));
        Func<BsonValue, BsonValue>? sortSets = sets.IsNone ? null : rows => SetSorter.Sorted(rows, sets);
        BsonValue WithoutIgnored(BsonValue answer) =>
            operation.Ignore.Aggregate(answer, (rest, path) => Without(rest, path.Split('.')));
        object Answer(Task task) => WithoutIgnored(((Task<BsonValue>)task).Result);
        BsonValue ToAnswer(BsonValue rows) => sortSets is null ? WithoutIgnored(rows) : sortSets(WithoutIgnored(rows));
        AnsweringQuery? Answering(MongoCommand? command) => command is null ? null : new(command, ToAnswer);

        var code = design.Operations[operation.Name];
        if (code.Script is null)
        {
            var plain = new StatementRunner(operation.Name, code.Commands);
            return new((database, request) => plain.RunAsync(new(database), (FileRequest)request), Answer)
            {
                RunUpToDate = (on, request) => plain.RunAsync(new(on, IsUpToDate: true), (FileRequest)request),
                Query = (_, request) => Task.FromResult(Answering(plain.LastCommand((FileRequest)request))),
                SortSets = sortSets,
            };
        }

        var now = study.Now ?? StudySpec.UsualNow;
        var script = new ScriptRunner(operation.Name, code.Script, [.. design.Collections.Select(c => c.Name)], now);
        return new((database, request) => script.RunAsync(new(database), (FileRequest)request), Answer)
        {
            RunUpToDate = (on, request) => script.RunAsync(new(on, IsUpToDate: true), (FileRequest)request),
            Query = async (on, request) => Answering(await script.LastCommandAsync(on, (FileRequest)request)),
            SortSets = sortSets,
            Plan = request => script.Plan((FileRequest)request),
            Clock = script.Clock,
        };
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
