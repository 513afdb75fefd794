using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Analysis;

/// <summary>Adds up the operations of one shape.</summary>
internal sealed partial class ShapeTally(SlowQuery query)
{
    private const int MostPlans = 20;
    private readonly Dictionary<long, long> countByMs = [];
    private readonly Dictionary<string, long> msByPlan = [];
    private long? keys;
    private long? docs;
    private long? returned;

    public void Add(in LoggedCost cost)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(countByMs, cost.Milliseconds, out _)++;
        (keys, docs, returned) = (Sum(keys, cost.Keys), Sum(docs, cost.Docs), Sum(returned, cost.Returned));
        if (cost.Plan is { } plan && (msByPlan.Count < MostPlans || msByPlan.ContainsKey(plan)))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(msByPlan, plan, out _) += cost.Milliseconds;
        }
    }

    public ShapeSummary Summary()
    {
        var count = countByMs.Values.Sum();
        long seen = 0;
        var plan = msByPlan.Count == 0 ? null : msByPlan.MaxBy(pair => pair.Value).Key;
        var examined = new[] { keys, docs }.Max();
        return new ShapeSummary(
            query.Namespace,
            query.Operation,
            query.Shape,
            count,
            countByMs.Sum(pair => pair.Key * pair.Value),
            countByMs.OrderBy(pair => pair.Key).First(pair => (seen += pair.Value) * 100 >= count * 95).Key,
            keys,
            docs,
            returned,
            returned is null ? null : examined / (double)Math.Max(1, returned.Value),
            plan,
            IndexAdvisor.Suggest(query.Namespace.Split('.', 2)[1], query.Example, KeysIn(plan ?? ""))?.ToString());
    }

    private static long? Sum(long? sofar, long? more) => more is null ? sofar : (sofar ?? 0) + more;

    /// <summary>The keys in a plan summary such as <c>IXSCAN { a.b: 1, c: -1 }</c>.</summary>
    private static IEnumerable<BsonDocument> KeysIn(string plan) =>
        plan.Split('{')
            .Skip(1)
            .Select(key => new BsonDocument(
                KeyField()
                    .Matches(key)
                    .DistinctBy(field => field.Groups[1].Value)
                    .Select(field => new BsonElement(field.Groups[1].Value, field.Groups[2].Success ? -1 : 1))));

    [GeneratedRegex(@"([^\s,:]+): (-)?", RegexOptions.NonBacktracking)]
    private static partial Regex KeyField();
}
