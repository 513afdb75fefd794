using MongoDB.Bson;
using MongoDB.Bson.Serialization;
using MongoDB.Driver;

namespace SchemaBench.Servers;

/// <summary>Finds the shard-key values that cut a collection's documents into parts of about equal count.</summary>
internal static class SplitPoints
{
    private const int SampleSize = 10_000;
    private const string Scratch = DatabaseMarker.CollectionName + "_keys";

    /// <summary>
    /// In ascending order, each with a value for each of <paramref name="fields"/>. There is one fewer than
    /// <paramref name="parts"/>, unless the keys have too few distinct values.
    /// </summary>
    public static async Task<List<BsonValue[]>> FindAsync(
        IMongoDatabase database, DocumentStream documents, List<string> fields, int parts, CancellationToken token)
    {
        var sample = Sample(documents, fields, token);
        if (sample.Count == 0)
        {
            return [];
        }

        // The server sorts them, as the driver orders text and binary values otherwise.
        var keys = database.GetCollection<BsonDocument>(Scratch);
        await keys.InsertManyAsync(sample.Select(key => new BsonDocument("key", key)), null, token);
        BsonDocument[] pipeline = [new("$bucketAuto", new BsonDocument { ["groupBy"] = "$key", ["buckets"] = parts })];
        var buckets = await (await keys.AggregateAsync<BsonDocument>(pipeline, null, token)).ToListAsync(token);
        await database.DropCollectionAsync(Scratch, token);
        return [.. buckets.Skip(1).Select(bucket => bucket["_id"]["min"].AsBsonDocument.Values.ToArray())];
    }

    /// <summary>The keys of documents that are drawn evenly from all, and are the same in every run.</summary>
    private static List<BsonDocument> Sample(DocumentStream documents, List<string> fields, CancellationToken token)
    {
        var random = new SeededRandom(0);
        var sample = new List<BsonDocument>();
        long seen = 0;
        foreach (var batch in documents.Batches)
        {
            token.ThrowIfCancellationRequested();
            using var items = new RawBsonDocument(batch.Array);
            foreach (var item in items.Values)
            {
                var place = seen++ < SampleSize ? sample.Count : random.NextLong(seen);
                if (place == sample.Count && place < SampleSize)
                {
                    sample.Add(KeyOf(item, fields));
                }
                else if (place < SampleSize)
                {
                    sample[(int)place] = KeyOf(item, fields);
                }
            }
        }

        return sample;
    }

    /// <summary>A missing field counts as null, as it does for the server.</summary>
    private static BsonDocument KeyOf(BsonValue raw, List<string> fields)
    {
        var document = BsonSerializer.Deserialize<BsonDocument>(raw.AsBsonDocument.ToBson());
        BsonValue At(string path) => path.Split('.').Aggregate<string, BsonValue>(
            document, (value, step) => (value as BsonDocument)?.GetValue(step, null) ?? BsonNull.Value);
        return new BsonDocument(fields.Select((path, i) => new BsonElement($"{i}", At(path))));
    }
}
