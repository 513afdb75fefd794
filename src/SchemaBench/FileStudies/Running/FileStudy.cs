using System.Collections.Concurrent;
using MongoDB.Bson;
using SchemaBench.Inputs;

namespace SchemaBench.FileStudies;

/// <summary>A study file in the model. It has no oracle: the first design's answers count as right.</summary>
internal sealed class FileStudy : Study<FileData>
{
    private const int UsualWrites = 30;
    private readonly List<DataSet> data;
    private readonly ConcurrentDictionary<(FileData, OperationSpec), FileRequests> requests = [];

    /// <param name="spec">It must have no mistakes.</param>
    /// <param name="imports">The content of each data set that comes from a file, by the set's name.</param>
    public FileStudy(StudySpec spec, IReadOnlyDictionary<string, ImportedData> imports)
        : base(spec.Name, spec.Description)
    {
        (Spec, Imports) = (spec, imports);
        data = [.. spec.Data.Select(set => new DataSet(set, imports.GetValueOrDefault(set.Name)))];
        var staging = new StagingDesign(spec.Designs);
        var reads = spec.Operations.Where(each => !spec.IsWrite(each)).ToDictionary(each => each, Read);
        Settings = [.. data.Select(set => set.CountSetting).OfType<Setting>()];
        Designs = [.. spec.Designs.Select(design => new FileDesign(design, spec, staging))];
        Operations =
        [
            .. spec.Operations.Select(each => reads.GetValueOrDefault(each) ?? (Operation<FileData>)Write(each, reads)),
        ];
    }

    public StudySpec Spec { get; }

    public IReadOnlyDictionary<string, ImportedData> Imports { get; }

    public override IReadOnlyList<Setting> Settings { get; }

    public override IReadOnlyList<Operation<FileData>> Operations { get; }

    public override IReadOnlyList<Design<FileData>> Designs { get; }

    public override IReadOnlyDictionary<string, double> DailyMix => Spec.Operations
        .Where(operation => operation.PerDay is not null)
        .ToDictionary(operation => operation.Name, operation => operation.PerDay!.Value);

    internal override string Version =>
        field ??= Digest.Of([StudyWriter.Write(Spec), .. Imports.Values.Select(import => import.Version)]);

    public override FileData CreateSource(StudySettings settings) => new(data, settings);

    public override long CountRecords(FileData source) => source.RecordCount;

    internal override HotSpot HotSpotOf(object source) => new HotSpotFinder(this, (FileData)source).Find();

    private FileRequests RequestsOf(OperationSpec operation, FileData source) =>
        requests.GetOrAdd((source, operation), _ => new FileRequests(operation, Spec, source));

    private ReadOperation<FileData, FileRequest, BsonValue> Read(OperationSpec read) => new(read.Name, read.Description)
    {
        Requests = (source, _) => RequestsOf(read, source).Typical,
        Oracle = null,
        Order = read.Ordered ? AnswerOrder.Exact : AnswerOrder.AnyRowOrder,
        Sets = [.. DesignSets.InRowsOf(read, Spec).Paths().Distinct().Order(StringComparer.Ordinal)],
        CheckedRequests = int.MaxValue,
        Choose = source => RequestsOf(read, source).ChosenReads(),
        Parse = (source, given) => RequestsOf(read, source).Parse(given),
    };

    private WriteOperation<FileData, FileRequest> Write(
        OperationSpec write,
        Dictionary<OperationSpec, ReadOperation<FileData, FileRequest, BsonValue>> reads) =>
        new(write.Name, write.Description)
        {
            Request = (source, number) => RequestsOf(write, source).WriteAt(number),
            Apply = (source, _) => source,
            Checks = (source, _) =>
                reads.SelectMany(read => RequestsOf(read.Key, source).Typical.Select(read.Value.Check)),
            AimedChecks = (source, sent) => reads.Select(read => RequestsOf(read.Key, source)
                .After(RequestsOf(write, source), sent)
                .Select(aimed => new ReadCheck(read.Value, aimed.Read) { Write = aimed.Write })),
            Choose = (source, firstNumber, most) => RequestsOf(write, source).ChosenWrites(firstNumber, most),
            Parse = (source, given) => RequestsOf(write, source).Parse(given),
            CheckedRequests = write.Requests ?? (write.Examples.Count > 0 ? write.Examples.Count : UsualWrites),
            // Nothing is known about what the statements do, so neither any order nor a steady state is assumed.
            Commutes = false,
            ReseedEachIteration = true,
        };
}
