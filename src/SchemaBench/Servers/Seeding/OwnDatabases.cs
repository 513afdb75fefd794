using System.Security.Cryptography;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>
/// Names, finds and drops the tool's databases. One needs both the prefix and a marker that names it,
/// so neither a lookalike nor a copy is ever touched.
/// </summary>
internal static class OwnDatabases
{
    private const string Prefix = "schemabench_";

    /// <summary>Unique, so that runs never meet, and within the 38 bytes that Atlas's shared tiers allow.</summary>
    public static string NewName(string hint) =>
        Prefix
        + string.Concat(hint.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-').Take(15))
        + $"_{RandomNumberGenerator.GetHexString(10, lowercase: true)}";

    public static async Task<List<DatabaseMarker>> FindAllAsync(IMongoClient client, CancellationToken token)
    {
        var markers = new List<DatabaseMarker>();

        // Without authorizedDatabases, which shared tiers have refused. A user who may not list all gets their own.
        var names = await (await client.ListDatabaseNamesAsync(token)).ToListAsync(token);
        foreach (var name in names.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            if (await DatabaseMarker.ReadAsync(client.GetDatabase(name), token) is { } marker)
            {
                markers.Add(marker);
            }
        }

        return markers;
    }

    /// <summary>Returns the names of the databases that were dropped.</summary>
    public static async Task<List<string>> DropAllAsync(
        IMongoClient client, Func<DatabaseMarker, bool> which, CancellationToken token)
    {
        var names = (await FindAllAsync(client, token)).Where(which).Select(marker => marker.Database).ToList();
        foreach (var name in names)
        {
            await DropAsync(client.GetDatabase(name)).WaitAsync(token);
        }

        return names;
    }

    /// <summary>Collection by collection, for a user who may not drop a database whole.</summary>
    public static async Task DropAsync(IMongoDatabase database)
    {
        try
        {
            await database.Client.DropDatabaseAsync(database.DatabaseNamespace.DatabaseName);
        }
        catch (MongoCommandException error) when (Refusal.Of(error) is { IsDenial: true } or { IsBeyondTier: true })
        {
            var names = await (await database.ListCollectionNamesAsync()).ToListAsync();
            var markerLast = names
                .Where(name => !name.StartsWith("system.", StringComparison.Ordinal))
                .OrderBy(name => name == DatabaseMarker.CollectionName);
            foreach (var name in markerLast)
            {
                await database.DropCollectionAsync(name);
            }
        }
    }
}
