using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Results;

namespace SchemaBench.Servers;

/// <summary>Asks a server about itself. What the user may not ask for is null.</summary>
internal static class ServerFacts
{
    public static async Task<ServerInfo> ReadAsync(string kind, IMongoClient client, CancellationToken token)
    {
        var admin = client.GetDatabase("admin");
        var hello = await admin.RunCommandAsync<BsonDocument>(new BsonDocument("hello", 1), null, token);
        var build = await admin.RunCommandAsync<BsonDocument>(new BsonDocument("buildInfo", 1), null, token);

        // Unlike the two above, this fails when a password is needed and missing.
        await client.ListDatabaseNamesAsync(new ListDatabaseNamesOptions { AuthorizedDatabases = true }, token);
        return new ServerInfo
        {
            Kind = kind,
            Version = build["version"].AsString,
            EmbeddedEngine = hello.Flag("embeddedEngine"),
            Topology = TopologyOf(hello),
            CacheMb = await CacheStatisticAsync(admin, "maximum bytes configured") / (1024 * 1024),
            AddressId = kind == "uri" ? Digest.Of(Hosts(client.Settings)) : null,
        };
    }

    public static async Task<long?> CacheStatisticAsync(IMongoDatabase admin, string name)
    {
        try
        {
            var status = await admin.RunCommandAsync<BsonDocument>(new BsonDocument("serverStatus", 1));
            return status.Document("wiredTiger")?.Document("cache")?.Number(name);
        }
        catch (MongoCommandException)
        {
            return null;
        }
    }

    /// <summary>The processor time that the server's process has used so far.</summary>
    public static double? CpuSeconds(IMongoDatabase admin)
    {
        var usage = admin.RunCommand<BsonDocument>(new BsonDocument("serverStatus", 1)).Document("extra_info");
        return (usage?.Number("user_time_us") + usage?.Number("system_time_us")) / 1e6;
    }

    public static string WhyUnusable(MongoClientSettings settings, Exception error) => error switch
    {
        TimeoutException =>
            $"No MongoDB server answered at {Hosts(settings)}. Check the URI, and that the server is running.",
        MongoAuthenticationException or MongoCommandException { Code: 13 } =>
            $"The server at {Hosts(settings)} refused the login. Check the URI's user, password and authSource.",
        _ => $"The server at {Hosts(settings)} can't be used: {Secrets.Hide(error.Message)}",
    };

    private static Topology TopologyOf(BsonDocument hello)
    {
        if (hello.GetValue("msg", "") == "isdbgrid")
        {
            return Topology.Sharded;
        }

        return hello.Contains("setName") ? Topology.ReplicaSet : Topology.Standalone;
    }

    private static string Hosts(MongoClientSettings settings) => string.Join(",", settings.Servers);
}
