using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>The document that makes a database the tool's own, and says which runs are using it.</summary>
internal sealed class DatabaseMarker(BsonDocument document)
{
    public const string CollectionName = CollectionPlan.ReservedName;
    private const string Id = "schemabench-marker";
    private const string Users = "users";

    public string Database => document["database"].AsString;

    /// <summary>Set once seeding has finished, and only under <c>--keep</c>: what the data was made from.</summary>
    public string? KeptAs => document.Text("keptAs");

    /// <summary>Whether the run that made it, or one that reuses it, is known to be alive.</summary>
    public bool IsInUse =>
        document.Documents(Users).Append(document).Any(run => RunOwner.IsOnThisMachine(run) && RunOwner.IsAlive(run));

    /// <summary>Whether the run that made it is known to have been killed.</summary>
    public bool IsLeftover => KeptAs is null && RunOwner.IsOnThisMachine(document) && !IsInUse;

    /// <summary>Null unless the database has a marker that names it.</summary>
    public static async Task<DatabaseMarker?> ReadAsync(IMongoDatabase database, CancellationToken token)
    {
        var filter = new BsonDocument { ["_id"] = Id, ["database"] = database.DatabaseNamespace.DatabaseName };
        try
        {
            var found = await In(database).Find(filter).FirstOrDefaultAsync(token);
            return found is null ? null : new DatabaseMarker(found);
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true })
        {
            // Another user's, which this one may list and not read.
            return null;
        }
    }

    public static Task WriteAsync(IMongoDatabase database, string study, string design, CancellationToken token)
    {
        var marker = new BsonDocument
        {
            ["_id"] = Id,
            ["database"] = database.DatabaseNamespace.DatabaseName,
            ["study"] = study,
            ["design"] = design,
        };
        return In(database).InsertOneAsync(marker.AddRange(RunOwner.Fields()), null, token);
    }

    /// <summary>Marks the data as whole and reusable.</summary>
    public static Task KeepAsync(IMongoDatabase database, string fingerprint, CancellationToken token)
    {
        var journaled = In(database).WithWriteConcern(new WriteConcern(1, journal: true));
        var update = new BsonDocument("$set", new BsonDocument("keptAs", fingerprint));
        return journaled.UpdateOneAsync(new BsonDocument("_id", Id), update, null, token);
    }

    /// <summary>Adds this run to those that use kept data. False if the data has just been dropped.</summary>
    public static async Task<bool> JoinAsync(IMongoDatabase database, CancellationToken token)
    {
        var update = new BsonDocument("$push", new BsonDocument(Users, RunOwner.Fields()));
        return (await In(database).UpdateOneAsync(new BsonDocument("_id", Id), update, null, token)).MatchedCount > 0;
    }

    public static Task LeaveAsync(IMongoDatabase database) => In(database).UpdateOneAsync(
        new BsonDocument("_id", Id), new BsonDocument("$pull", new BsonDocument(Users, RunOwner.Fields())));

    private static IMongoCollection<BsonDocument> In(IMongoDatabase database) =>
        database.GetCollection<BsonDocument>(CollectionName);
}
