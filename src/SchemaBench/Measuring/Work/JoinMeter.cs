using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
using SchemaBench.Servers;

namespace SchemaBench.Measuring;

/// <summary>
/// Finds out how joins read their collections where <c>explain</c> doesn't say: any <c>$graphLookup</c>, and a
/// <c>$lookup</c> on a sharded cluster. It runs the queries again between two readings of each joined collection's
/// counters, so nothing else may use the database meanwhile.
/// </summary>
internal sealed class JoinMeter(StudyRun run, SeededDatabase seeded)
{
    public const int MostRequests = 20;

    /// <summary>If so many requests scan more than <see cref="ManyDocuments"/>, they stand for the rest.</summary>
    private const int FirstRequests = 3;

    private const int ManyDocuments = 100_000;

    private readonly IMongoDatabase database = run.Server.Client.GetDatabase(seeded.Name);
    private readonly CancellationToken token = run.Token;

    /// <summary>One for each collection that is joined out of the plans' sight.</summary>
    public async Task<List<JoinResult>> MeasureAsync(IReadOnlyList<RequestWork> requests)
    {
        var first = await RepeatAsync([.. requests.Take(FirstRequests)]);
        var isEnough =
            requests.Count <= FirstRequests || first.Sum(join => join.DocsScanned) * FirstRequests > ManyDocuments;
        return isEnough ? first : await RepeatAsync(requests);
    }

    private async Task<List<JoinResult>> RepeatAsync(IReadOnlyList<RequestWork> requests)
    {
        var plans = requests.SelectMany(request => request.Plans).Where(plan => plan.IsLowerBound).ToList();
        var collections = plans.SelectMany(HiddenJoins.Collections).Distinct().ToList();
        if (collections.Count == 0)
        {
            return [];
        }

        var before = await Task.WhenAll(collections.Select(ReadAsync));
        try
        {
            foreach (var plan in plans)
            {
                await RunAsync(plan.Command!);
            }
        }
        catch (MongoException error)
        {
            // Unless the server is at fault, the query is too slow, or fails on what a write has since changed.
            await FaultJudge.JudgeAsync(error, run.Server, token);
            return collections.ConvertAll(name => new JoinResult { Collection = name });
        }

        var after = await Task.WhenAll(collections.Select(ReadAsync));
        return before.Zip(after).All(pair => pair.Second.Continues(pair.First))
            ? [.. before.Zip(after, (old, now) => now.Since(old, plans, requests.Count))]
            : throw new OutageException(new MongoException("An election or a restart reset its counters."));
    }

    private async Task RunAsync(MongoCommand query)
    {
        var limit = (int)Math.Min(int.MaxValue, run.Timeout.TotalMilliseconds);
        var limited = query with { Options = new BsonDocument(query.Options.Elements).Set("maxTimeMS", limit) };
        using var cursor = await CommandSender.OpenAsync(new Route(database), limited).WaitAsync(token);
        await cursor.ForEachAsync(_ => { }, token);
    }

    private async Task<Reading> ReadAsync(string collection)
    {
        var figures = new BsonDocument { ["count"] = new BsonDocument(), ["queryExecStats"] = new BsonDocument() };
        var rows = await IndexCounters.StatisticsAsync(database, collection, new("$collStats", figures), token);
        return new(
            collection,
            rows?.Sum(row => row.Document("queryExecStats")?.Document("collectionScans")?.Number("total")),
            rows?.Average(row => row.Number("count")),
            await IndexCounters.ReadAsync(database, collection, token));
    }

    private sealed record Reading(string Collection, long? Scans, double? DocsOnAShard, IndexCounters? Indexes)
    {
        /// <summary>False if an election or a restart has reset the counters.</summary>
        public bool Continues(Reading earlier) =>
            Indexes?.Epoch == earlier.Indexes?.Epoch
            && (Scans >= earlier.Scans || (Scans ?? earlier.Scans) is null);

        public JoinResult Since(Reading earlier, List<Plan> plans, int requests)
        {
            // The query itself, or a $unionWith, may scan the same collection.
            var own = plans.Sum(plan => HiddenJoins.ShownScans(plan, Collection));
            double? scans = Scans - earlier.Scans is { } all ? Math.Max(0, all - own) / (double)requests : null;
            return new()
            {
                Collection = Collection,
                CollectionScans = scans is null ? null : Math.Round(scans.Value, 3),
                DocsScanned = scans * DocsOnAShard is { } documents ? Math.Round(documents) : null,
                Indexes = Indexes?.UsedSince(earlier.Indexes).ToList(),
            };
        }
    }
}
