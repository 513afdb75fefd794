using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Adds up the replies to writes, into the result that mongosh and the Node.js driver give.</summary>
internal sealed class WriteTally
{
    private readonly List<BsonValue> inserted = [];
    private readonly List<BsonValue> upserted = [];
    private int matched;
    private int modified;
    private int deleted;
    private bool isAcknowledged = true;

    public WriteTally Add(MongoCommand[] batch, BsonDocument reply)
    {
        isAcknowledged &= reply.ElementCount > 0;
        var count = (int)(reply.Number("n") ?? 0);
        if (batch[0].Kind is CommandKind.DeleteOne or CommandKind.DeleteMany)
        {
            deleted += count;
        }
        else if (batch[0].Kind is CommandKind.Insert)
        {
            inserted.AddRange(batch.SelectMany(insert => insert.Documents!.Children()).Select(stored => stored["_id"]));
        }
        else
        {
            upserted.AddRange(reply.Documents("upserted").Select(each => each["_id"]));
            matched += count - reply.Documents("upserted").Count();
            modified += (int)(reply.Number("nModified") ?? 0);
        }

        return this;
    }

    public BsonDocument For(string method)
    {
        var (isBulk, id) = (method == "bulkWrite", inserted.Concat(upserted).FirstOrDefault(BsonNull.Value));
        var (inserts, deletes) = (method.StartsWith('i'), method is "deleteOne" or "deleteMany" or "remove");
        var updates = !inserts && !deletes;
        return new BsonDocument
        {
            { "acknowledged", isAcknowledged },
            { "insertedId", id, method == "insertOne" || (updates && !isBulk) },
            { "upsertedId", id, updates && !isBulk },
            { "insertedCount", inserted.Count, isBulk || (inserts && method != "insertOne") },
            { "insertedIds", Numbered(inserted), isBulk || (inserts && method != "insertOne") },
            { "matchedCount", matched, updates && isAcknowledged },
            { "modifiedCount", modified, updates && isAcknowledged },
            { "deletedCount", deleted, (isBulk || deletes) && isAcknowledged },
            { "upsertedCount", upserted.Count, updates },
            { "upsertedIds", Numbered(upserted), isBulk },
        };
    }

    private static BsonDocument Numbered(List<BsonValue> ids) =>
        new(ids.Select((id, i) => new BsonElement($"{i}", id)));
}
