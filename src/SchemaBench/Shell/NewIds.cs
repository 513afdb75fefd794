using System.Buffers.Binary;
using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Gives a request's new documents the same ids in every design, as seeded records have.</summary>
internal sealed class NewIds(string operation, long request)
{
    /// <summary>Two statements of one request on one collection must not share an id.</summary>
    private Dictionary<string, int> statementsOn = [];

    private int made;

    /// <summary>In order, as a driver's are, and the same in every run.</summary>
    public static ObjectId Of(string owner, long number)
    {
        var bytes = new byte[12];
        BinaryPrimitives.WriteInt32BigEndian(bytes, 0x60000000 | ((int)SeededRandom.Hash(owner) & 0x07FFFFFF));
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(4), number);
        return new ObjectId(bytes);
    }

    /// <summary>Tells the ids that an operation's requests make, by their first four bytes.</summary>
    public static Func<ObjectId, bool> MadeBy(string operation)
    {
        const int MostStatements = 2000;
        var starts = Enumerable.Range(0, MostStatements).Select(earlier => $"{operation} {earlier}")
            .Append($"{operation} made").Select(owner => Of(owner, 0).Timestamp).ToHashSet();
        return id => starts.Contains(id.Timestamp);
    }

    /// <summary>Whether it is an insert, or an upsert of a document whose id nothing in it gives.</summary>
    public static bool MayBeNeededBy(MongoCommand command) => command.Kind == CommandKind.Insert
        || (command.Options.Flag("upsert")
            && command.Change is BsonDocument change
            && change.FirstName().StartsWith('$')
            && change.Values.All(fields => fields is BsonDocument paths && !paths.Names.Any(IsId))
            && !Filters.Leaves(command.Filter).Any(condition => IsId(condition.Field)));

    /// <summary>Gives an action after which the same ids are made again as from now.</summary>
    public Action Bookmark()
    {
        var (statements, count) = (new Dictionary<string, int>(statementsOn), made);
        return () => (statementsOn, made) = (new(statements), count);
    }

    /// <summary>For a script's <c>ObjectId()</c>.</summary>
    public ObjectId Next() => Of($"{operation} made", (request << 20) + made++);

    /// <summary>For a command that <see cref="MayBeNeededBy"/> holds for.</summary>
    public MongoCommand AddTo(MongoCommand command)
    {
        var earlier = statementsOn.GetValueOrDefault(command.Collection);
        statementsOn[command.Collection] = earlier + 1;
        ObjectId Id(int index) => Of($"{operation} {earlier}", (request << 20) + index);

        if (command.Change is BsonDocument change)
        {
            var onInsert = new BsonDocument("_id", Id(0)).AddRange(change.Document("$setOnInsert") ?? []);
            return command with { Change = new BsonDocument(change.Elements).Set("$setOnInsert", onInsert) };
        }

        return command.Documents is not BsonArray documents ? command : command with
        {
            Documents = new BsonArray(documents.Select((item, index) =>
                item is BsonDocument document && !document.Contains("_id")
                    ? new BsonDocument("_id", Id(index)).AddRange(document)
                    : item)),
        };
    }

    private static bool IsId(string? path) => path?.Split('.')[0] == "_id";
}
