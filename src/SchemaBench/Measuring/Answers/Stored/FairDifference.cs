using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>The reasons why two right designs may end with different documents in a collection.</summary>
internal static class FairDifference
{
    private const int MostRequests = 100;
    private const int MostCandidates = 1000;

    /// <summary>
    /// Whether they store the change in different ways: one has a field that the other lacks and reads it, as with a
    /// flag in place of a delete, or the collection starts empty and each fills it with fields of its own.
    /// </summary>
    public static bool IsOfLayout(SharedCollection collection, List<BsonDocument> right, List<BsonDocument> own)
    {
        static HashSet<string> Names(List<BsonDocument> documents) => [.. documents.SelectMany(each => each.Names)];
        static bool IsRead(string name, WrittenCollection by) => by.Reads.Any(read => $"{read.Value}".Contains(name));

        var onlyRight = Names(right).Except(Names(own)).ToList();
        var onlyOwn = Names(own).Except(Names(right)).ToList();
        return (collection.Own.Spec.From is null && onlyRight.Count > 0 && onlyOwn.Count > 0)
            || onlyOwn.Exists(name => IsRead(name, collection.Own) && !IsRead(name, collection.Right))
            || onlyRight.Exists(name => IsRead(name, collection.Right) && !IsRead(name, collection.Own)
                && collection.Own.Reads.Any());
    }

    /// <summary>
    /// Whether both change one document where several qualify, as an <c>updateOne</c> by a status does. The server
    /// may then pick any.
    /// </summary>
    /// <param name="collection">Gives the statements.</param>
    /// <param name="states">The right design's collection, before and after the writes.</param>
    /// <param name="requests">The parameters of the writes.</param>
    /// <param name="token">Stops it.</param>
    public static async Task<bool> IsOfChoiceAsync(
        SharedCollection collection,
        IMongoCollection<BsonDocument>[] states,
        IReadOnlyList<BsonDocument> requests,
        CancellationToken token)
    {
        var searches =
            from statement in collection.Right.Write.Commands
            where PicksOne(statement) && statement.Collection == collection.Right.Name
            from request in requests.Reverse().Take(MostRequests)
            let filter = DocumentSample.Bound(statement.Filter, request)
            where filter is not null
            select (Filter: filter, Sort: statement.Sort as BsonDocument ?? []);
        foreach (var (filter, sort) in collection.Own.Write.Commands.Any(PicksOne) ? searches.Distinct() : [])
        {
            foreach (var state in states)
            {
                if (await HasTieAsync(state, filter, sort, requests.Count, token))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static bool PicksOne(MongoCommand statement) => statement.Limit is not null || statement.Kind
        is CommandKind.UpdateOne or CommandKind.DeleteOne or CommandKind.FindAndUpdate or CommandKind.FindAndDelete;

    /// <summary>Among as many of the first documents as the writes may have taken, and one more.</summary>
    private static async Task<bool> HasTieAsync(
        IMongoCollection<BsonDocument> state,
        BsonDocument filter,
        BsonDocument sort,
        int writes,
        CancellationToken token)
    {
        try
        {
            var most = sort.ElementCount == 0 ? 2 : Math.Min(MostCandidates, writes + 1);
            var first = await state.Find(filter).Sort(sort).Limit(most).ToListAsync(token);
            var keys = first.Select(document =>
                new BsonArray(sort.Names.SelectMany(path => FieldPath.Values(document, path.Split('.')))));
            return keys.Distinct().Count() < first.Count;
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsInterruption: false })
        {
            // The server can't say which documents qualify, so the difference stands.
            return false;
        }
    }
}
