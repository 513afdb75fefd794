using MongoDB.Bson;
using MongoDB.Driver;

namespace SchemaBench.Queries;

/// <summary>Where a command is sent, and how.</summary>
/// <param name="Database">The only one that it reaches.</param>
/// <param name="Session">Null for none but the driver's own.</param>
/// <param name="IsUpToDate">
/// Whether a read waits for all earlier writes to be replicated, where its concern or its preference would let it miss
/// some. Answers can only be compared if it does.
/// </param>
internal readonly record struct Route(
    IMongoDatabase Database, IClientSessionHandle? Session = null, bool IsUpToDate = false)
{
    public bool IsInTransaction => Session is { IsInTransaction: true };

    public Task<BsonDocument> RunCommandAsync(BsonDocument command, ReadPreference preference) => Session is null
        ? Database.RunCommandAsync<BsonDocument>(command, preference)
        : Database.RunCommandAsync<BsonDocument>(Session, command, preference);
}
