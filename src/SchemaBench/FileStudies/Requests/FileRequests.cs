using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.FileStudies;

/// <summary>
/// All the requests of one operation of a study file: those that are drawn, and those that are chosen.
/// </summary>
internal sealed class FileRequests(OperationSpec operation, StudySpec study, FileData data)
{
    private const int UsualReads = 20;

    private readonly RequestAimer aimer = new(operation, study, data);

    /// <summary>A read's rotation.</summary>
    public IReadOnlyList<FileRequest> Typical => field ??=
        [.. Enumerable.Range(0, Draws).Select(number => new FileRequest(aimer.Draw(number))).Distinct()];

    private int Draws => operation.Requests ?? Math.Max(UsualReads, operation.Examples.Count);

    /// <summary>Where whole requests are given, no others are made up from their parts.</summary>
    private bool IsGiven => operation.Examples.Count > 0;

    public FileRequest WriteAt(long number) => new(aimer.Draw(number)) { Number = number };

    public ChosenRequests ChosenReads()
    {
        if (IsGiven)
        {
            var given = operation.Examples.Select(example => new FileRequest(example)).Distinct().ToList();
            return new(given, given, given.Count);
        }

        var edges = Edges();
        var ranges = aimer.Parameters.Select(each => each.Spec is ArraySpec ? null : each.Range).ToList();
        if (!ranges.TrueForAll(range => range is { IsWhole: true }))
        {
            return new(edges, [], null);
        }

        IEnumerable<BsonValue> Values(ParameterMap parameter) =>
            parameter.Range!.All().Concat(AddsNull(parameter) ? [BsonNull.Value] : []);

        var count =
            aimer.Parameters.Aggregate(1.0, (n, each) => n * ((double)each.Range!.Count + (AddsNull(each) ? 1 : 0)));
        var all = aimer.Parameters.Aggregate<ParameterMap, IEnumerable<BsonDocument>>(
            [[]],
            (sofar, parameter) => sofar.SelectMany(start =>
                Values(parameter).Select(value => new BsonDocument(start.Elements).Add(parameter.Name, value))));
        return new(edges, all.Select(values => new FileRequest(values)), count < 1e15 ? (long)count : null);
    }

    /// <summary>They go on from the drawn ones, so that a sequence among the parameters repeats nothing.</summary>
    public ChosenWrites ChosenWrites(long firstNumber, int most)
    {
        if (IsGiven)
        {
            return new([], NeedFreshData: false);
        }

        var aims = new EdgeAims(aimer).All().Take(most);

        // A write on a wide range, such as a purge, leaves nothing for the narrower ones to get wrong.
        var bound = aimer.Parameters.FirstOrDefault(parameter => parameter.Widest is not null);
        var ordered = bound?.Role switch
        {
            ParameterRole.UpperBound => aims.OrderBy(aim => aim[bound.Name]),
            ParameterRole.LowerBound => aims.OrderByDescending(aim => aim[bound.Name]),
            _ => aims,
        };
        var (early, late) = new MeetingWrites(aimer, operation, study).For(most);
        var requests = early.Concat(ordered).Concat(late).Select((aim, i) =>
            new FileRequest(aimer.Complete(aim, firstNumber + i)) { Number = firstNumber + i });
        return new([.. requests], NeedFreshData: bound is not null);
    }

    /// <summary>Requests of this read that would show the writes, each with the write that it is aimed at.</summary>
    public IEnumerable<(FileRequest Read, FileRequest Write)> After(FileRequests write, IEnumerable<FileRequest> sent)
    {
        var aims = new AfterWriteAims(write.aimer, aimer);
        return sent.ToList().Spread()
            .Take(IsGiven ? 0 : 1000)
            .Select(request => aims.For(request.Params).Select(aim => (Aim: aim, Write: request)))
            .InTurns()
            .DistinctBy(each => each.Aim)
            .Select((each, i) => (CompleteRead(each.Aim, i), each.Write));
    }

    /// <summary>A request as <c>--request</c> gives it, with or without the <c>params</c> that messages show.</summary>
    public FileRequest Parse(BsonValue given) =>
        new[] { given as BsonDocument, (given as BsonDocument)?.Document("params") }
            .FirstOrDefault(each => each?.Names.ToHashSet().SetEquals(operation.Parameters.Keys) == true) is { } values
            ? new FileRequest(values)
            : throw new InputException(
                $"--request needs a value for each parameter of {operation.Name}, and no others, "
                + $"as in '{ShellWriter.Line(aimer.Draw(0))}'.");

    /// <summary>Each pass starts anew, so that every design gets the same.</summary>
    private IEnumerable<FileRequest> Edges()
    {
        foreach (var request in new EdgeAims(aimer).All().Select(CompleteRead).Distinct())
        {
            yield return request;
        }
    }

    private static bool AddsNull(ParameterMap parameter) =>
        parameter.MayBeNull && !parameter.Range!.Allows(BsonNull.Value);

    /// <summary>A read's sequence gives no more values than its rotation has.</summary>
    private FileRequest CompleteRead(BsonDocument aim, int number) => new(aimer.Complete(
        aim, operation.Parameters.Values.Any(spec => spec.Innermost is SequenceSpec) ? number % Draws : number));
}
