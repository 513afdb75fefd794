using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// Says which documents of two collections are compared: all of small ones, and otherwise those that requests are
/// aimed at and those at both ends of the order of ids, where new ones land.
/// </summary>
/// <param name="Filter">Selects them on either side.</param>
/// <param name="MostNew">With this many new documents in it, a side may have others that it leaves out.</param>
internal sealed record DocumentSample(BsonDocument Filter, int MostNew)
{
    private const int MostDocuments = 20_000;
    private const int MostBytes = 16 << 20;
    private const int MostRequests = 10;

    public bool IsWhole => Filter.ElementCount == 0;

    /// <param name="collection">Its statements show what a request is aimed at.</param>
    /// <param name="sides">The two collections.</param>
    /// <param name="requests">The parameters of the writes.</param>
    /// <param name="onlyAimed">Whether to take no more than what the requests are aimed at.</param>
    /// <param name="token">Stops it.</param>
    public static async Task<DocumentSample> OfAsync(
        SharedCollection collection,
        IMongoCollection<BsonDocument>[] sides,
        IReadOnlyList<BsonDocument> requests,
        bool onlyAimed,
        CancellationToken token)
    {
        var first = await sides[0].Find(new BsonDocument()).Limit(3).ToListAsync(token);
        var size = first.Select(document => document.ToBson().Length).Append(1).Max();
        var most = Math.Min(MostDocuments, MostBytes / size);
        var counts = onlyAimed ? [] : await Task.WhenAll(sides.Select(s => s.EstimatedDocumentCountAsync(null, token)));
        if (!onlyAimed && counts.Max() <= most)
        {
            return new([], int.MaxValue);
        }

        var (atEnd, atAim) = (Math.Max(2, most / 10), Math.Max(2, most / 100));
        var (ids, mostNew) = (new HashSet<BsonValue>(), onlyAimed ? int.MaxValue : atEnd);
        var aims = requests.Spread().Take(MostRequests).SelectMany(request => Aims(collection, request)).Distinct();
        foreach (var side in sides)
        {
            foreach (var aim in aims)
            {
                var found = await IdsAsync(side.Find(aim).Limit(atAim), token);
                ids.UnionWith(found);
                mostNew = onlyAimed && found.Count == atAim ? 0 : mostNew;
            }

            foreach (var direction in onlyAimed ? [] : (int[])[1, -1])
            {
                var end = side.Find(new BsonDocument()).Sort(new BsonDocument("_id", direction)).Limit(atEnd);
                ids.UnionWith(await IdsAsync(end, token));
            }
        }

        return new(new("_id", Expressions.Call("$in", ids)), mostNew);
    }

    /// <summary>The filter with the request's values; null if it needs others.</summary>
    public static BsonDocument? Bound(BsonValue filter, BsonDocument request) =>
        Placeholder.NamesIn(filter).All(request.Contains)
            ? TemplateBinder.Compile(TemplateBinder.GuardExpressions(filter, false))(request) as BsonDocument
            : null;

    /// <summary>Each statement's filter, and its keys alone, as a changed document may fail the rest.</summary>
    private static IEnumerable<BsonDocument> Aims(SharedCollection collection, BsonDocument request)
    {
        static BsonDocument Keys(BsonValue filter) => Filters.AllOf(Filters.Conjuncts(filter)
            .Where(test => test.Operator is "$eq" or "$in" && Placeholder.NamesIn(test.Value).Any()));

        return collection.Both.SelectMany(each => each.Statements)
            .SelectMany(statement => statement.Documents is BsonArray added
                ? added.OfType<BsonDocument>().Select(each => Keys(Expressions.Doc("_id", each.GetValue("_id", 0))))
                : (IEnumerable<BsonValue>)[statement.Filter, Keys(statement.Filter)])
            .Select(filter => Bound(filter, request))
            .OfType<BsonDocument>()
            .Where(filter => filter.ElementCount > 0);
    }

    private static async Task<List<BsonValue>> IdsAsync(
        IFindFluent<BsonDocument, BsonDocument> find, CancellationToken token)
    {
        try
        {
            var rows = await find.Project(new BsonDocument("_id", 1)).ToListAsync(token);
            return rows.ConvertAll(row => row.GetValue("_id", BsonNull.Value));
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsInterruption: false })
        {
            // The filter needs its statement's variables, an index of the other design, or what a script computes.
            return [];
        }
    }
}
