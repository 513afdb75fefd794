using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;

namespace SchemaBench.Servers;

/// <summary>Makes a server that the tool has started the primary of a replica set of its own.</summary>
internal static class LoneMember
{
    public const string SetName = "schemabench";

    private const int AlreadyInitialized = 23;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    /// <param name="uri">A direct connection to the server.</param>
    /// <param name="ownAddress">Where the server reaches itself, which in a container is not where we reach it.</param>
    /// <param name="token">Ctrl-C.</param>
    public static async Task ElectAsync(string uri, string ownAddress, CancellationToken token)
    {
        using var connection = new Connection(uri, hasAnswered: true);
        var admin = connection.Client.GetDatabase("admin");
        Task<BsonDocument> RunAsync(BsonDocument command) => admin.RunCommandAsync<BsonDocument>(command, null, token);
        async Task<bool> IsPrimaryAsync() => (await RunAsync(new("hello", 1))).Flag("isWritablePrimary");

        var member = new BsonDocument { ["_id"] = 0, ["host"] = ownAddress };
        var config = new BsonDocument { ["_id"] = SetName, ["version"] = 1, ["members"] = new BsonArray { member } };
        var deadline = DateTime.UtcNow + Patience;
        var isConfigured = false;
        while (DateTime.UtcNow < deadline)
        {
            try
            {
                if (!isConfigured)
                {
                    await ConfigureAsync(config, RunAsync);
                    isConfigured = true;
                }

                if (await IsPrimaryAsync())
                {
                    return;
                }
            }
            catch (MongoException error) when (Outage.IsCauseOf(error))
            {
                // A member closes its connections when its state changes.
            }

            await Task.Delay(Tick, token);
        }

        throw new ServerException("The replica set did not elect its one member.");
    }

    private static async Task ConfigureAsync(BsonDocument config, Func<BsonDocument, Task> run)
    {
        try
        {
            await run(new("replSetInitiate", config));
        }
        catch (MongoCommandException error) when (error.Code == AlreadyInitialized)
        {
            // Kept data remembers the port that it had last time.
            await run(new() { ["replSetReconfig"] = config, ["force"] = true });
        }
    }
}
