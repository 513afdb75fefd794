using MongoDB.Bson;
using MongoDB.Driver;
using SchemaBench.Queries;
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
        await client.ListDatabaseNamesAsync(token);
        var status = await StatusAsync(admin);
        return new ServerInfo
        {
            Kind = kind,
            Version = build["version"].AsString,
            IsDebugBuild = build.Flag("debug"),
            EmbeddedEngine = hello.Flag("embeddedEngine"),
            Topology = TopologyOf(hello),
            CacheMb = CacheStatistic(status, "maximum bytes configured") / (1024 * 1024),

            // The proxy in front of a free or Flex cluster answers in the server's place, and adds this field.
            SharedTier = status?.Contains("atlasVersion") == true,
            AddressId = kind == "uri" ? Digest.Of(Hosts(client.Settings)) : null,
        };
    }

    public static async Task<long?> CacheStatisticAsync(IMongoDatabase admin, string name) =>
        CacheStatistic(await StatusAsync(admin), name);

    /// <summary>The processor time that the server's process has used so far.</summary>
    public static double? CpuSeconds(IMongoDatabase admin)
    {
        var usage = admin.RunCommand<BsonDocument>(new BsonDocument("serverStatus", 1)).Document("extra_info");
        return (usage?.Number("user_time_us") + usage?.Number("system_time_us")) / 1e6;
    }

    public static string WhyUnusable(MongoClientSettings settings, Exception error) => error switch
    {
        ServerException => error.Message,
        _ when error is MongoAuthenticationException || Refusal.Of(error) is { IsDenial: true } =>
            $"The server at {Hosts(settings)} refused the login. " + (settings.Credential?.Mechanism == "MONGODB-X509"
                ? "Check that the subject of the URI's tlsCertificateKeyFile is a user in $external."
                : "Check the URI's user, password and authSource."),
        _ => $"The server at {Hosts(settings)} can't be used: {Secrets.Hide(error.Message)}",
    };

    private static long? CacheStatistic(BsonDocument? status, string name) =>
        status?.Document("wiredTiger")?.Document("cache")?.Number(name);

    private static async Task<BsonDocument?> StatusAsync(IMongoDatabase admin)
    {
        try
        {
            return await admin.RunCommandAsync<BsonDocument>(new BsonDocument("serverStatus", 1));
        }
        catch (MongoCommandException)
        {
            return null;
        }
    }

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
