using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench;

/// <summary>Reads a call of <c>bulkWrite</c>.</summary>
internal static class BulkWrite
{
    private static readonly string[] Kinds =
        ["insertOne", "updateOne", "updateMany", "replaceOne", "deleteOne", "deleteMany"];

    /// <summary>
    /// Its statements, in the round trips that the drivers make of them: one for each run of inserts, updates or
    /// deletes, or if the order is free, one for each of the three.
    /// </summary>
    public static List<MongoCommand[]> Read(string collection, ShellCall call)
    {
        var options = call.Options(1, "ordered", "writeConcern");
        var statements = (call.Arguments is [BsonArray { Count: > 0 } given, ..]
                ? given
                : throw call.Mistake("bulkWrite() needs an array of one or more writes as argument 1."))
            .Select(write => Statement(collection, write, call))
            .Select(each => each with { Options = new BsonDocument(each.Options.Elements).Merge(options) });
        var isOrdered = options.GetValue("ordered", true).ToBoolean();
        var batches = new List<List<MongoCommand>>();
        foreach (var statement in isOrdered ? statements : statements.OrderBy(Group))
        {
            if (batches.Count == 0 || Group(batches[^1][0]) != Group(statement))
            {
                batches.Add([]);
            }

            batches[^1].Add(statement);
        }

        return batches.ConvertAll(batch => batch.ToArray());
    }

    private static int Group(MongoCommand statement) => statement.Kind switch
    {
        CommandKind.Insert => 0,
        CommandKind.UpdateOne or CommandKind.UpdateMany => 1,
        _ => 2,
    };

    private static MongoCommand Statement(string collection, BsonValue write, ShellCall bulk)
    {
        var kind = (write as BsonDocument)?.FirstName() ?? "";
        if (!Kinds.Contains(kind) || write[0] is not BsonDocument fields)
        {
            throw bulk.Mistake(Names.Unknown("write of bulkWrite()", kind, Kinds));
        }

        string[] parts = kind switch
        {
            "insertOne" => ["document"],
            "replaceOne" => ["filter", "replacement"],
            "updateOne" or "updateMany" => ["filter", "update"],
            _ => ["filter"],
        };
        BsonValue[] arguments = kind == "insertOne" && !fields.Contains("document")
            ? [fields]
            :
            [
                .. parts.Select(part => fields.GetValue(part, null) ?? throw bulk.Mistake($"{kind} needs '{part}'.")),
                new BsonDocument(fields.Where(field => !parts.Contains(field.Name))),
            ];
        return ShellMethods.Start(collection, bulk.As(kind, arguments));
    }
}
