using SchemaBench.Queries;

namespace SchemaBench.Advising;

/// <summary>What one request sent, with its plans.</summary>
/// <param name="Work">The commands.</param>
/// <param name="Ns">How long it took while it was recorded, which says something only of a slow read.</param>
internal sealed record CountedRequest(RequestWork Work, double Ns)
{
    /// <summary>How many documents a key is worth, as in mindexer.</summary>
    private const double Key = 0.4;

    /// <summary>How many documents it is worth to sort a row.</summary>
    private const double SortedRow = 0.5;

    /// <summary>The keys and documents that it examines and the rows that it sorts, in documents.</summary>
    public double Cost => Work.Plans.Sum(plan =>
        (Key * (plan.KeysExamined ?? 0)) + (plan.SteadyDocsExamined ?? 0) + (SortedRow * SortedRows(plan)));

    private static long SortedRows(Plan plan) => plan.Stages.Where(stage => stage.IsBlockingSort)
        .SelectMany(sort => sort.Inputs)
        .Sum(input => input.Returned ?? 0);
}

/// <summary>The server's work for an operation in a design. Unlike a time, it is the same in every run.</summary>
/// <param name="Requests">Those of the operation's sample, each with its share of all requests.</param>
/// <param name="Joins">How the joins that the plans leave out read their collections.</param>
/// <param name="Failure">Why there is no figure, as a sentence.</param>
internal sealed record CountedWork(
    IReadOnlyList<(CountedRequest Counted, double Share)> Requests,
    IReadOnlyList<JoinResult> Joins,
    string? Failure = null)
{
    /// <summary>For the mean request, in documents.</summary>
    public double Cost =>
        Requests.Sum(each => each.Share * each.Counted.Cost) + Joins.Sum(join => join.DocsScanned ?? 0);

    /// <summary>False where the server examines more than it tells, so that only time can judge.</summary>
    public bool IsComplete =>
        Requests.All(each => each.Counted.Work.Work is { KeysExamined: not null, IsLowerBound: false });

    /// <summary>Whether a request's time is that of its few round trips, which no idea can spare it.</summary>
    public bool IsTrivial =>
        IsComplete && Requests.All(each => each.Counted is { Cost: < 20, Work.Sent.Count: < 4 });

    public IEnumerable<Plan> Plans => Requests.SelectMany(each => each.Counted.Work.Plans);

    private int Sorts => Plans.Count(plan => plan.BlockingSort);

    /// <summary>The code's own commands, or for a script, one of each shape that it was seen to send.</summary>
    public IReadOnlyList<MongoCommand> CommandsOf(OperationCode code) => code.Script is null
        ? code.Commands
        : [.. Plans.Select(plan => plan.Command!).DistinctBy(c => (c.Collection, QueryShape.Of(WireFormat.Write(c))))];

    /// <summary>Whether it is a fifth less than the other, with the round trip that both need.</summary>
    public bool IsClearlyLessThan(CountedWork other) =>
        Cost + MeanWork.DocumentsPerRoundTrip <= 0.8 * (other.Cost + MeanWork.DocumentsPerRoundTrip);

    /// <summary>Whether it is certain to be at most a little more than the other, with no further sort.</summary>
    public bool IsNoMoreThan(CountedWork other) =>
        Failure is null && IsComplete && Cost <= (1.1 * other.Cost) + 5 && Sorts <= other.Sorts;

    /// <summary>A join's plan names its index but not its collection, so two of the same name count as one.</summary>
    public bool Uses(IndexSpec index) =>
        Plans.Any(plan => plan.Indexes.Contains(index.Name)) || Joins.Any(join => Uses(join, index));

    /// <summary>Where the server won't name a join's indexes, one that scans nothing is taken to use each.</summary>
    private static bool Uses(JoinResult join, IndexSpec index) =>
        join.Collection == index.Collection
        && (join.Indexes?.Contains(index.Name) ?? join.CollectionScans is null or 0);
}
