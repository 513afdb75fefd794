using MongoDB.Bson;
using SchemaBench.Queries;

namespace SchemaBench.Testing;

/// <summary>Takes apart the <c>bulkWrite</c> command of MongoDB 8, which writes to any collections at once.</summary>
internal static class ClientBulkWrite
{
    /// <summary>An ordinary insert, update or delete for each of its operations.</summary>
    public static List<(string Database, SentCommand Command)> Split(BsonDocument bulk)
    {
        var namespaces = bulk.Documents("nsInfo").Select(info => info["ns"].AsString.Split('.', 2)).ToList();
        return
        [
            .. from operation in bulk.Documents("ops")
               let names = namespaces[operation[0].ToInt32()]
               select (names[0], new SentCommand(Ordinary(operation, names[1], bulk.Document("let")))),
        ];
    }

    private static BsonDocument Ordinary(BsonDocument operation, string collection, BsonDocument? variables)
    {
        var kind = operation.FirstName();
        if (kind == "insert")
        {
            return new() { [kind] = collection, ["documents"] = new BsonArray { operation["document"] } };
        }

        var statement = new BsonDocument(operation.Skip(1).Select(field => field.Name switch
        {
            "filter" => new BsonElement("q", field.Value),
            "updateMods" => new BsonElement("u", field.Value),
            "multi" when kind == "delete" => new BsonElement("limit", field.Value.ToBoolean() ? 0 : 1),
            _ => field,
        }));
        return new()
        {
            { kind, collection },
            { kind + "s", new BsonArray { statement } },
            { "let", variables, variables is not null },
        };
    }
}
