using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>Adds up the operations of one shape.</summary>
/// <param name="query">The first of them.</param>
/// <param name="characters">For the text of plans.</param>
/// <param name="durations">For exact durations. Past it, new ones are rounded for the percentile.</param>
internal sealed partial class ShapeTally(SlowQuery query, Allowance characters, Allowance durations)
{
    private const int MostPlans = 20;

    /// <summary>Without a plan, this many examined for each result show that no fitting index was used.</summary>
    private const int PoorRatio = 10;

    private readonly Dictionary<long, long> countByMs = [];
    private readonly Dictionary<string, long> msByPlan = [];
    private long total;
    private long? keys;
    private long? docs;
    private long? returned;

    public long Count { get; private set; }

    public long TotalMs => total;

    public long QuickestMs => countByMs.Keys.Min();

    /// <summary>In milliseconds.</summary>
    public RunningSum Time { get; } = new();

    /// <summary>The keys or the documents of each entry, whichever are more.</summary>
    public RunningSum Examined { get; } = new();

    public SlowQuery Query => query;

    public string Namespace => query.Namespace;

    /// <summary>Only some entries of a query say so: those of its later batches may not.</summary>
    public bool IsOnView { get; set; }

    public void Add(in LoggedCost cost)
    {
        var time = cost.Milliseconds;
        var kept = countByMs.ContainsKey(time) || durations.TryTake(1) ? time : TwoDigits(time);
        CollectionsMarshal.GetValueRefOrAddDefault(countByMs, kept, out _)++;
        (Count, total) = (Count + 1, total + time);
        (keys, docs, returned) = (Sum(keys, cost.Keys), Sum(docs, cost.Docs), Sum(returned, cost.Returned));
        Time.Add(time);
        if ((cost.Keys ?? cost.Docs) is not null)
        {
            Examined.Add(Math.Max(cost.Keys ?? 0, cost.Docs ?? 0));
        }

        if (cost.Plan is { } plan
            && (msByPlan.ContainsKey(plan) || (msByPlan.Count < MostPlans && characters.TryTake(plan.Length))))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(msByPlan, plan, out _) += time;
        }
    }

    /// <param name="isOnView">Whether any entry of the log shows its namespace to be a view.</param>
    public ShapeSummary Summary(bool isOnView)
    {
        long seen = 0;
        var plan = msByPlan.Count == 0 ? null : msByPlan.MaxBy(pair => pair.Value).Key;
        var examined = new[] { keys, docs }.Max();
        var mayLackIndex = plan is null
            ? !query.IsRouted && ((keys is 0 && docs > 0) || examined >= PoorRatio * Math.Max(Count, returned ?? 0))
            : plan != "EOF";
        return new ShapeSummary(
            query.Namespace,
            query.Operation,
            query.Shape,
            Count,
            total,
            countByMs.OrderBy(pair => pair.Key).First(pair => (seen += pair.Value) * 100 >= Count * 95).Key,
            keys,
            docs,
            returned,
            returned is null ? null : examined / (double)Math.Max(1, returned.Value),
            plan,
            mayLackIndex && !isOnView && Lacking(plan) is [_, ..] indexes ? string.Join("; ", indexes) : null,
            Note(isOnView, plan));
    }

    /// <summary>
    /// The plan is of the query's own collection. If that is indexed, documents without keys are a join's.
    /// </summary>
    private List<IndexSpec> Lacking(string? plan) =>
    [
        .. query.Indexes?.Beyond([.. KeysIn(plan ?? "")]) ?? [],
        .. plan?.Contains("COLLSCAN") == false && docs >= PoorRatio * Math.Max(Count, keys ?? docs ?? 0)
            ? query.JoinIndexes?.Beyond([]) ?? []
            : [],
    ];

    private static long? Sum(long? sofar, long? more) => more is null ? sofar : (sofar ?? 0) + more;

    private static long TwoDigits(long number) => number < 100 ? number : 10 * TwoDigits(number / 10);

    /// <summary>The keys in a plan summary such as <c>IXSCAN { a.b: 1, c: -1 }</c>.</summary>
    private static IEnumerable<BsonDocument> KeysIn(string plan) =>
        plan.Replace("\"", "")
            .Split('{')
            .Skip(1)
            .Select(key => new BsonDocument(
                KeyField()
                    .Matches(key)
                    .DistinctBy(field => field.Groups[1].Value)
                    .Select(field => new BsonElement(field.Groups[1].Value, field.Groups[2].Success ? -1 : 1))));

    [GeneratedRegex(@"([^\s,:\0][^,:\0]*): (-)?", RegexOptions.NonBacktracking)]
    private static partial Regex KeyField();

    private string? Note(bool isOnView, string? plan) => query switch
    {
        { HidesFilter: true } => "The log doesn't show the statements that took this time.",
        _ when isOnView => "This is a view. Explain the query to see which index its collection needs.",
        { IsRouted: true } when plan is null =>
            "A mongos logs no plan, nor what was examined. Read a shard's log for those and for an index.",
        _ => null,
    };
}
