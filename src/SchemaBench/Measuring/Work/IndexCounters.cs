using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Measuring;

/// <summary>
/// One reading of a collection's <c>$indexStats</c>. Each member of a replica set counts for itself, and starts again
/// when it restarts. So after an election, a reading says nothing about the time before its <see cref="Epoch"/>.
/// </summary>
/// <param name="Accesses">By the index's name, over all shards.</param>
/// <param name="Epoch">Names the members that counted, and since when. It is equal while they keep counting.</param>
internal sealed record IndexCounters(IReadOnlyDictionary<string, long> Accesses, string Epoch)
{
    /// <summary>Null where the user may not ask, or the collection is a view.</summary>
    public static async Task<IndexCounters?> ReadAsync(
        IMongoDatabase database, string collection, CancellationToken token)
    {
        if (await StatisticsAsync(database, collection, new("$indexStats", new BsonDocument()), token) is not { } rows)
        {
            return null;
        }

        // A member that was primary before, and is again, has missed what the other counted meanwhile.
        var hello = await database.RunCommandAsync<BsonDocument>(new BsonDocument("hello", 1), null, token);
        var starts = rows.Select(row => $"{row.Text("host")} {row["name"]} {row["accesses"]["since"]}");
        return new(
            rows.GroupBy(row => row["name"].AsString, row => row["accesses"]["ops"].ToInt64())
                .ToDictionary(index => index.Key, index => index.Sum()),
            string.Join('\n', starts.Order(StringComparer.Ordinal).Append($"{hello.GetValue("electionId", "")}")));
    }

    /// <summary>The rows of a stage such as <c>$collStats</c>; null where the server refuses it.</summary>
    public static async Task<List<BsonDocument>?> StatisticsAsync(
        IMongoDatabase database, string collection, BsonDocument stage, CancellationToken token)
    {
        try
        {
            BsonDocument[] pipeline = [stage];
            var cursor = await database.GetCollection<BsonDocument>(collection)
                .AggregateAsync<BsonDocument>(pipeline, null, token);
            return await cursor.ToListAsync(token);
        }
        catch (MongoCommandException error) when (!Outage.IsCauseOf(error))
        {
            return null;
        }
    }

    /// <summary>The indexes whose count has risen since an earlier reading of the same epoch.</summary>
    public IEnumerable<string> UsedSince(IndexCounters? earlier) => Accesses
        .Where(index => index.Value > (earlier?.Accesses.GetValueOrDefault(index.Key) ?? 0))
        .Select(index => index.Key)
        .Order(StringComparer.Ordinal);
}
